"""Proves results of spherical tasks again."""
