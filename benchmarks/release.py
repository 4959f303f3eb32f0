"""Times whole jobs beside release a0d4d59, in turns: python -m benchmarks.release."""

import argparse
import io
import os
import subprocess
import sys
import tarfile
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from algsynth.reports.writers.terminal import table

RELEASE = "a0d4d59"
_ROOT = Path(__file__).parents[1]
# Each job prints its CPU seconds, and then any error that it reached.
_FIVE_POSES = """
import random, time, algsynth
rng = random.Random(0)
def pose():
    return [round(rng.uniform(-size, size), 3) for size in (5, 5, 90)]
tasks = [algsynth.Task.from_dict({{"poses": [pose() for _ in range(5)]}}) for _ in range({count})]
algsynth.solve(tasks.pop()).{part}
start = time.process_time()
for task in tasks:
    algsynth.solve(task).{part}
print((time.process_time() - start) / len(tasks))
"""
_START_UP = """
import contextlib, io, sys, time
from algsynth.cli.main import main
sys.argv[1:] = ["solve", "--example", "ankle"]
with contextlib.redirect_stdout(io.StringIO()):
    assert main() == 0
print(time.process_time())
"""
_SERIES_FIT = """
import time, algsynth, algsynth.examples
task = algsynth.examples.load("series-eleven-poses")
start = time.process_time()
error = algsynth.fit(task).mechanisms[0].error
print(time.process_time() - start, error)
"""
_COMPILE = "import compileall, scipy.optimize; compileall.compile_dir('algsynth', quiet=1)"
_JOBS = {
    "start-up": (_START_UP, 31),
    "dyads": (_FIVE_POSES.format(count=1000, part="dyads"), 31),
    "full result": (_FIVE_POSES.format(count=100, part="to_dict()"), 7),
    "series fit": (_SERIES_FIT, 7),
}


def checkout(folder: Path) -> Path:
    """The release's package, from the git history."""
    command = ["git", "-C", str(_ROOT), "archive", RELEASE, "algsynth"]
    archive = subprocess.run(command, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def _run(program: str, home: Path, cache: Path) -> list[float]:
    # Both run from bytecode, as an installed package does.
    environment = os.environ | {
        "PYTHONPATH": str(home),
        "PYTHONPYCACHEPREFIX": str(cache),
        "PYTHONDONTWRITEBYTECODE": "",
        "OMP_NUM_THREADS": "1",
    }
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=home, env=environment)
    return list(map(float, printed.split()))


def race(names: list[str], release: Path | None) -> None:
    rows = []
    with TemporaryDirectory() as folder:
        homes, cache = (_ROOT, (release or checkout(Path(folder))).resolve()), Path(folder, "cache")
        for home in homes:
            _run(_COMPILE, home, cache)
        for name in names:
            program, rounds = _JOBS[name]
            runs = [[_run(program, home, cache) for home in homes] for _ in range(rounds)]
            ours, theirs = (median(run[side][0] for run in runs) for side in (0, 1))
            ratio = median(old[0] / new[0] for new, old in runs)
            errors = " and ".join(f"{error:.3g}" for side in runs[0] for error in side[1:])
            rows.append([name, f"{1e3 * ours:.4g}", f"{1e3 * theirs:.4g}", f"{ratio:.2f}", errors])
    print("\n".join(table(["job", "CPU ms", f"{RELEASE}, ms", "times as fast", "errors"], rows)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--job", action="append", choices=_JOBS, help="(default: all)")
    parser.add_argument("--release", type=Path, help="a checkout of it (default: from git history)")
    options = parser.parse_args()
    race(options.job or list(_JOBS), options.release)
