"""The proof of a result of the kind `system`."""
