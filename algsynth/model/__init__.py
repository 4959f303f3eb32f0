"""Tasks, dyads and results as plain frozen data."""
