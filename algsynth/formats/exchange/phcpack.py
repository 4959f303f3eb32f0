"""PHCpack's lists of solutions, as `phc` writes them to a file and phcpy prints them."""

import re
from typing import NamedTuple

from algsynth.errors import InputError
from algsynth.exact.limits import quoted

_START = "the solution for t :"
_HEADER = re.compile(r"THE SOLUTIONS\s*:\s*([0-9]{1,9})\s+[0-9]+")
_COORDINATE = re.compile(r"\s*(\w+)\s*:\s*(\S+)\s+(\S+)\s*")
_DISOWNED = re.compile("no solution|at infinity")


class SolutionList(NamedTuple):
    solutions: list[dict[str, list[str]]]
    """The real and imaginary part of each unknown, as printed."""
    notes: tuple[str, ...]


def is_solution_list(text: str) -> bool:
    return _START in text or _HEADER.search(text) is not None


def read_solutions(text: str) -> SolutionList:
    """The last list in the text, since those before it are of start systems or are unrefined."""
    headers = list(_HEADER.finditer(text))
    offset = headers[-1].start() if headers else 0
    lines = enumerate(text[offset:].split("\n"), text.count("\n", 0, offset) + 1)
    solutions, disowned = [], 0
    for first, line in lines:
        if _START in line:
            solution: dict[str, list[str]] = {}
            for number, row in lines:
                if row.lstrip().startswith("=="):
                    break
                found = _COORDINATE.fullmatch(row)
                if found is None or found[1] in solution:
                    raise InputError(
                        f"line {number}: expected an unknown and two numbers, not {quoted(row)}"
                    )
                solution[found[1]] = [found[2], found[3]]
            else:
                raise InputError(f"line {first}: the file ends within this solution")
            if _DISOWNED.search(row):
                disowned += 1
            else:
                solutions.append(solution)
    if headers and (said := int(headers[-1][1])) != len(solutions) + disowned:
        raise InputError(f"it announces {said} solutions, and holds {len(solutions) + disowned}")
    notes = ["The claims were read as PHCpack's list of solutions."]
    notes += [f"The file has {len(headers)} lists, and the last was read."] * (len(headers) > 1)
    notes += [f"Left out, as PHCpack calls them failed or infinite: {disowned}."] * bool(disowned)
    return SolutionList(solutions, tuple(notes))
