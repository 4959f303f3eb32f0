"""Rewrites `algsynth/kernels` from the derivations."""

from pathlib import Path

from algsynth.symbolic.generate import kernel_sources

for name, source in kernel_sources().items():
    (Path(__file__).parents[1] / "kernels" / name).write_text(source, encoding="utf-8")
