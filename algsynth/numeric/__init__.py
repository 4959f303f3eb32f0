"""Searches in floating point. They only steer, and know no kinematics."""
