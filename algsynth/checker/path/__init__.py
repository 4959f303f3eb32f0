"""Re-proves the results of path tasks."""
