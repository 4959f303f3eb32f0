"""Six-bars: a 3R chain through five poses, constrained by two added dyads."""
