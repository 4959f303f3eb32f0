"""`algsynth schema`."""

import argparse
from importlib.resources import files

from algsynth.errors import DONE


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=("task", "result"), help="what the schema describes")


def run(options: argparse.Namespace) -> int:
    schema = files("algsynth") / "schemas" / f"{options.name}.schema.json"
    print(schema.read_text(encoding="utf-8"), end="")
    return DONE
