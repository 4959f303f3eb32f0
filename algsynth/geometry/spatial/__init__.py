"""Dyads on the sphere and in space: their equations, and every real one that meets some poses."""
