"""Exact real numbers, the sign decision and small algebraic solvers. No kinematics."""
