"""SymPy derivations as lists of checked steps, and the generator of the kernels."""
