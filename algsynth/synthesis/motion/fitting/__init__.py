"""`fit` for motion tasks: the dyads that come closest to any number of poses."""

from algsynth.synthesis.motion.fitting.job import fit

__all__ = ["fit"]
