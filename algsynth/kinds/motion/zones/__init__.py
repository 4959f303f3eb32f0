"""`--within`: four-bars for poses that may move a little."""
