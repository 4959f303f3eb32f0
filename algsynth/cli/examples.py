"""`algsynth examples`."""

import argparse

from algsynth import examples
from algsynth.cli.show import print_json
from algsynth.errors import DONE
from algsynth.reports.writers.terminal import table


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="print this one as a task file")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: argparse.Namespace) -> int:
    if options.name and options.json:
        print_json(examples.load(options.name).to_dict())
    elif options.name:
        print(examples.text(options.name), end="")
    else:
        tasks = {name: examples.load(name) for name in examples.names()}
        rows = [{"name": n, "kind": t.kind, "title": t.title or ""} for n, t in tasks.items()]
        if options.json:
            print_json(rows)
        else:
            print("\n".join(table(["name", "kind", "task"], [[*row.values()] for row in rows])))
    return DONE
