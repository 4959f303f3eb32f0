"""Measures how `algsynth batch` scales with workers, and that its memory does not grow."""

import json
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.speed import peak_megabytes
from tests.oracles.random_tasks import degree_task


def run(folder: Path, count: int, *flags: str) -> float:
    tasks = folder / "tasks.jsonl"
    with tasks.open("w") as file:
        file.writelines(json.dumps(degree_task(seed)) + "\n" for seed in range(count))
    command = [sys.executable, "-m", "algsynth", "batch", str(tasks), "-o", str(folder / "out")]
    start = time.perf_counter()
    megabytes = peak_megabytes([*command, *flags])
    seconds = time.perf_counter() - start
    print(f"{count:7} tasks {' '.join(flags):26} {seconds:6.1f} s  {megabytes:4.0f} MB", flush=True)
    return seconds


def main() -> None:
    with TemporaryDirectory() as name:
        folder = Path(name)
        for count, flags in ((2000, []), (20_000, ["--dyads-only"])):
            one, two = (run(folder, count, "--workers", workers, *flags) for workers in "12")
            print(f"two workers are {one / two:.2f} times as fast as one")
        for count in (10_000, 100_000):
            run(folder, count, "--dyads-only")


if __name__ == "__main__":
    main()
