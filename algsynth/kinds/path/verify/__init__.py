"""`verify` for path tasks."""
