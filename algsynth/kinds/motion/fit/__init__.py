"""`fit` for motion tasks: the dyads that come closest to any number of poses."""
