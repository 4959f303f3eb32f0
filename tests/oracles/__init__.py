"""Independent oracles and seeded tasks, for tests and benchmarks. They use no solver's code."""
