"""The analysis of a linkage that is given."""
