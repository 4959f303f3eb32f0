"""The four-bar, in closed form: `proved` judges one exactly, and `screen` many in floats."""
