"""Function generation by a spherical four-bar."""
