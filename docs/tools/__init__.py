"""Programs that maintain the repository, and are not installed."""
