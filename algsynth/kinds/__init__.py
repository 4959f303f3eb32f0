"""One folder for each kind of task. Its `kind.py` tells the rest of the program what it does."""
