"""What tasks and results on the sphere and in space have in common."""
