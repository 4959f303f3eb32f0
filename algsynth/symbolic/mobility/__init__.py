"""The parts of the derivation of mobility and defects."""
