"""Many five-pose tasks and their results in .npy, .npz and CSV files, a block at a time."""
