"""Two four-bars in series, each moved by its own driver while the other is held."""
