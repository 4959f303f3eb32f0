"""Checks a motion result."""
