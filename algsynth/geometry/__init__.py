"""Poses, angles, lines and dyads."""
