"""Judges claimed solutions against the exact ones."""
