"""The solvers. For each kind of task, `<kind>.solver` has `solve`, `<kind>.fitting` has `fit`."""
