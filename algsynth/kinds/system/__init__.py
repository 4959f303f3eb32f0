"""A system of equations of the user's own."""
