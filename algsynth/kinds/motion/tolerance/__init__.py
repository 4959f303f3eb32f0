"""Whether a count holds for every task within a tolerance of the one given."""
