"""Start solutions for the homotopies. `python -m algsynth.kinds.path.starts` makes them."""
