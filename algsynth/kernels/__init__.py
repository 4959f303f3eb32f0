"""Generated from `algsynth.symbolic.topics` by `python -m algsynth.symbolic`. Do not edit.

Kernels use only `+ - *` and integers, so they run on any kind of number.
"""
