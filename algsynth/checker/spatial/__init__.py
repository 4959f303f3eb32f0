"""Proves results of spatial tasks again. Those of spherical ones share most of it."""
