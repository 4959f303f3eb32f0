"""The input-output polynomials of the four-bar, the slider-crank and the spherical four-bar."""

from dataclasses import replace
from functools import cache

import sympy as sp

from algsynth.symbolic.function import forms, four_bar, relatives, study, uses
from algsynth.symbolic.steps import Derivation


@cache
def derive() -> Derivation:
    parts = {
        "The constraints in the image space": four_bar.image_space_steps(),
        "The four-bar's polynomial": four_bar.elimination_steps(),
        "Outputs and branches": [uses.outputs()],
        "Limit positions and classes": [uses.limits()],
        "Synthesis": [uses.synthesis()],
        "The slider-crank": relatives.slider_crank_steps(),
        "The spherical four-bar": relatives.spherical_steps(),
    }
    return Derivation(
        title="The input-output polynomials",
        source=(
            "M. J. D. Hayes, M. L. Husty and M. Pfurner, Input-output Equation for Planar"
            " Four-bar Linkages"
        ),
        notation=[
            (
                sp.Tuple(*study.LENGTHS),
                ("the directed lengths of the input link, output link, coupler and ground",),
            ),
            (
                sp.Tuple(study.psi, study.phi),
                (
                    "the angles of the input link about the origin, and of the output link about ",
                    sp.Tuple(study.d, 0),
                ),
            ),
            (sp.Tuple(study.u, study.v), ("the tangents of half those angles",)),
            (sp.Tuple(*study.X), ("Study's first quaternion, which holds the rotation",)),
            (sp.Tuple(*study.Y), ("his second, which holds the translation",)),
            (sp.Tuple(*forms.K), ("the parameters in which a closure equation is linear",)),
            (sp.Tuple(study.xi, study.e), ("a slider's position, and the height of its line",)),
            (
                sp.Tuple(*study.ARCS),
                ("the tangents of half the arcs of a spherical four-bar's links, in that order",),
            ),
        ],
        steps=[
            replace(step, heading="" if index else heading)
            for heading, steps in parts.items()
            for index, step in enumerate(steps)
        ],
        notes=[
            (
                "The paper's polynomial, Eq. 15, is the one derived here. On the way, its Eqs. 9"
                " and 11 each have a bracket with ",
                study.y1,
                " and ",
                study.y2,
                " exchanged, and in the copy consulted Eq. 14 has the opposite sign for ",
                study.y2,
                ".",
            )
        ],
        expressions={
            "four_bar": four_bar.polynomial(),
            "freudenstein": four_bar.CLOSURE,
            "hyperboloids": [h.polynomial for h in four_bar.hyperboloids()],
            "slider_crank": relatives.slider_crank().polynomial,
            "spherical": relatives.spherical()[1].polynomial,
            "study_matrix": study.STUDY_MATRIX,
        },
    )
