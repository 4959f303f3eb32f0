"""Tests what is said of one four-bar, in a result of any kind."""
