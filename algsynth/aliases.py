"""The two places where a type is left open. Ruff allows `Any` only here and in kernels."""

from typing import Any, TypeAlias

Scalar: TypeAlias = Any
"""What a kernel's text runs on: a `Real`, a ball, a polynomial, a float, or an array of floats.

It is for code that is really called with several of these.
"""

Json: TypeAlias = dict[str, Any]
"""An object as `json.load` gives it. The JSON Schemas, not the type checker, hold its shape."""
