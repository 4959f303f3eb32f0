"""Claims on motion tasks: dyads and four-bars."""
