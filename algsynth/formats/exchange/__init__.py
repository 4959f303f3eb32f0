"""The formats of other programs: Pyslvs, pylinkage, PHCpack and CAD."""
