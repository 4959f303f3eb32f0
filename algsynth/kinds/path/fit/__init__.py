"""The four-bars and slider-cranks that come closest to any number of points."""
