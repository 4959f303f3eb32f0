"""Quick-return linkages: a full turn of the input, and a wanted swing and time ratio."""
