"""`algsynth check`. Nothing here may import FLINT."""

import argparse
import json

from algsynth.checker.api import check
from algsynth.checker.budget import DEFAULT_BUDGET
from algsynth.checker.findings import CONSISTENT, UNPROVED, WRONG, CheckReport, Finding
from algsynth.reports.writers.terminal import paragraph
from algsynth.words import counted, printable

_NOUNS = {"dyads": "dyad", "families": "family", "linkages": "linkage"}
_MEANING = {
    "proved": "Proved again from the task alone: the solutions, their count and the families.",
    "wrong": "Wrong: {} false.",
    "undecided": "Not fully re-proved: nothing was found wrong, but {} left unproved.",
}
_UNCOUNTED = "Proved again from the task alone: what is marked so below. The result has no count."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("result", metavar="RESULT", help="saved by `solve --json`; - for stdin")
    parser.add_argument("--json", action="store_true", help="print one JSON document")
    parser.add_argument(
        "--budget",
        type=int,
        default=DEFAULT_BUDGET,
        metavar="N",
        help=f"exact work allowed for each claim (default {DEFAULT_BUDGET})",
    )


def run(options: argparse.Namespace) -> int:
    report = check(options.result, budget=options.budget)
    if options.json:
        print(json.dumps(report.to_dict(), indent=2))
    else:
        print("\n".join(map(printable, _render(report))))
    return report.exit_status


def _label(finding: Finding) -> str:
    if finding.index is None:
        return finding.key
    return f"{_NOUNS.get(finding.key, finding.key)} {finding.index + 1}"


def _render(report: CheckReport) -> list[str]:
    decisive = WRONG if report.status == "wrong" else UNPROVED
    count = sum(finding.verdict == decisive for finding in report.findings)
    claims = f"{counted(count, 'claim')} {'is' if count == 1 else 'are'}"
    is_uncounted = report.status == "proved" and any(f.key == "at_least" for f in report.findings)
    lines = [_UNCOUNTED if is_uncounted else _MEANING[report.status].format(claims), ""]
    width = max(len(_label(finding)) for finding in report.findings)
    for finding in report.findings:
        start = f"{_label(finding):{width}}  {finding.verdict:10}  "
        lines += paragraph(start + finding.detail, " " * len(start))
    scope = []
    if any(finding.verdict == CONSISTENT for finding in report.findings):
        scope.append("A consistent part has passed a cheap test, and is not proved.")
    if report.not_examined:
        parts = ", ".join(report.not_examined)
        scope += paragraph(f"Not examined: {parts}.")
    return [*lines, "", *scope] if scope else lines
