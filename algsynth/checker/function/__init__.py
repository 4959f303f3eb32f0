"""Checks a function result."""
