"""The designer: one page on the loopback address, which edits a task and shows its answer."""
