import os
from pathlib import Path

import pytest
from flint import ctx

from algsynth.cli.main import main

# Child processes must import the tree under test, wherever it is installed.
os.environ["PYTHONPATH"] = str(Path(__file__).parents[1])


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
