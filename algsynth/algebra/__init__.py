"""Polynomial systems and their roots. No kinematics."""
