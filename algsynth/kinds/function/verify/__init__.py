"""Claims on function tasks: four-bar and slider-crank generators."""
