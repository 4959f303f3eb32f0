"""Any mechanism, by its loop equations: `modes` closes it, and `branch` follows it."""
