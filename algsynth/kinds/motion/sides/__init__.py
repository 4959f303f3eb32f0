"""Four-bars whose two sides have their own conditions, as in the textbooks' standard form."""
