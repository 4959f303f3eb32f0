"""Plain data in and out: tables of keys are read, and records are written as JSON."""
