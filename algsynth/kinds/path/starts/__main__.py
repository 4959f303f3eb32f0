"""Rewrites the files of start solutions: both, or those named, such as five.npy."""

import sys
from pathlib import Path

import numpy as np

from algsynth.kinds.path.starts.monodromy import generic_task
from algsynth.kinds.path.tracking import START_FILES

for size, name in START_FILES.items():
    if name in sys.argv[1:] or not sys.argv[1:]:
        parameters, roots = generic_task(size, seed=1)
        np.save(Path(__file__).with_name(name), np.r_[parameters, roots.flat].astype(np.complex64))
        print(f"{name}: {len(roots)} roots")
