"""Judges another program's table of positions."""
