"""The parts of the derivation of the input-output polynomials."""
