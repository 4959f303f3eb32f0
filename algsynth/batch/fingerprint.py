"""Tells one copy of algsynth from another. A cluster's workers are asked for it by name."""

from pathlib import Path
from zlib import crc32

import algsynth.batch.lines  # a worker that lacks a dependency must fail here

_PACKAGE = Path(algsynth.__file__).parent
# Read as text, since a checkout on Windows may have other line ends.
_CHECKSUMS = sorted(crc32(path.read_text("utf-8").encode()) for path in _PACKAGE.rglob("*.py"))
FINGERPRINT = f"{algsynth.__version__}+{crc32(repr(_CHECKSUMS).encode()):08x}"
