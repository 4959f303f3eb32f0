"""Writes the published schemas again from their parts."""

from pathlib import Path

from algsynth.schemas import NAMES, generated

if __name__ == "__main__":
    for name in NAMES:
        Path(__file__).with_name(f"{name}.schema.json").write_text(generated(name), "utf-8")
