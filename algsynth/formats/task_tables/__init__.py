"""Gives the columns of a table their roles and units, and makes a task of its rows."""
