"""How fast tasks are read, and what it costs to refuse input that is past a limit.

Run from the project's root: python -m benchmarks.reading
"""

import json
import subprocess
import sys
import tempfile
import time
import timeit
from fractions import Fraction
from pathlib import Path

from algsynth import Task
from algsynth.formats.documents import parse_json
from tests.formats.oversize import OVERSIZE
from tests.formats.samples import POSES

# A child inherits its parent's peak memory, so it reads its own from /proc.
REFUSE = """
import re, sys, time
from algsynth.cli.main import main
status = main(["solve", sys.argv[1]])
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(status, time.process_time(), peak)
"""


def microseconds(job):
    return min(timeit.repeat(job, timer=time.process_time, number=1000, repeat=5)) * 1000


def main():
    line = json.dumps({"poses": POSES})
    ours = microseconds(lambda: Task.from_dict(parse_json(line)))
    peer = microseconds(lambda: json.loads(line, parse_float=Fraction))
    print(f"one JSON line of five poses to a task: {ours:.0f} us,", end=" ")
    print(f"{ours / peer:.1f} times json.loads to Fractions\n")
    print(f"{'past the limit on':22}{'exit':>5}{'CPU s':>7}{'MB':>6}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "task"
        for name, (_, make) in OVERSIZE.items():
            path.write_text(make())
            done = subprocess.run(
                [sys.executable, "-c", REFUSE, path], capture_output=True, text=True
            )
            status, seconds, kilobytes = done.stdout.split()[-3:]
            print(
                f"{name:22}{status:>5}{float(seconds):7.2f}{int(kilobytes) / 1000:6.0f}", flush=True
            )


if __name__ == "__main__":
    main()
