"""Claims on spherical and spatial tasks, which share their dyads."""
