import pytest
import sympy as sp

from algsynth.symbolic import generate
from algsynth.symbolic.steps import DerivationError, Identity, Kernel
from tests.support import ROOT


def test_kernels_are_fresh():
    """If this fails, run `python -m algsynth.symbolic`."""
    committed = {p.name: p.read_text() for p in (ROOT / "algsynth/kernels").glob("[!_]*.py")}
    assert committed == generate.kernel_sources()


def test_a_false_identity_is_refused():
    x = sp.Symbol("x")
    with pytest.raises(DerivationError):
        Identity(("a square",), [(x + 1) ** 2 - x**2 - 1])


@pytest.mark.parametrize("formula", [lambda x: x / 2, lambda x: 1 / x, sp.sqrt, lambda x: 0.5 * x])
def test_a_kernel_may_only_add_and_multiply(formula):
    x = sp.Symbol("x")
    with pytest.raises(DerivationError):
        generate._function(Kernel("f", "", [x], formula(x)))
