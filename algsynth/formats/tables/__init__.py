"""Finds the header, the rows and the remarks in a grid of cells, be they of tasks or claims."""
