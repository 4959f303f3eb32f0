"""Many five-pose tasks at once, in NumPy arrays."""
