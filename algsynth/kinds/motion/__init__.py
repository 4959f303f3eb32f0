"""Motion synthesis: the dyads that guide a body through given poses."""
