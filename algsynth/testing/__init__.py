"""For authors of other solvers: an assertion, and seeded tasks with certified answers."""

from algsynth.testing.assertion import assert_solves
from algsynth.testing.cases import KINDS, Case, make_case, random_cases

__all__ = ["KINDS", "Case", "assert_solves", "make_case", "random_cases"]
