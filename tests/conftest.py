import os
from pathlib import Path

import pytest
from flint import ctx

from algsynth.cli.main import main

# The arrays here are small, and threads in BLAS only fight the other test process.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# Child processes must import the tree under test, wherever it is installed.
os.environ["PYTHONPATH"] = str(Path(__file__).parents[1])
# Without bytecode, each of them would compile the package again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(autouse=True)
def precision_is_restored():
    before = ctx.prec
    yield
    assert ctx.prec == before


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: returns (status, stdout, stderr)."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return (status, *capsys.readouterr())

    return run
