"""What a table's titles, comments and notes say of its numbers.

A plain statement is obeyed. Any other remark that could change the meaning stops the run.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import starmap
from typing import NamedTuple

from algsynth.data.angles import ANGLE_UNITS
from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Line, Row
from algsynth.formats.notation import words
from algsynth.formats.notation.units import LENGTH_UNIT, standard_unit
from algsynth.formats.notation.words import any_of, folded

# The patterns are left to be compiled on first use, since most tables have no remarks.
_UNITS = {"rad": words.RADIANS, "deg": words.DEGREES}
_UNIT = f"(?:{words.RADIANS}|{words.DEGREES})"
_RATE_NOT_IN_RADIANS = (
    rf"(?:{words.DEGREES}|\xb0|\b(?:rev(?:olution)?s?|turns?|u))"
    r"\s*(?:(?:/|per |pro |par )\s*(?:s|min|ms)|[*.\xb7]?s\^?-[12])|\brp[ms]\b"
)
# A rate, one angle as in "0.2 rad", a radius as in "rad. 5", and other uses of the same words.
_NO_UNIT = (
    rf"{_UNIT}\s*(?:/\s*(?:s|min|ms)|per |s\^?-[12])|(?<!in )\brad\s*[.:=]?\s*[0-9]"
    rf"|(?<![\w.])(?<!column )(?<!col )[0-9.]+[- ]?{_UNIT}|degrees?.of.freedom|n\xb0|\xb0[cf]\b"
)
_WHEEL = r"(?<![(\[])(?<!in )(?<!: )\bRad\b(?= +[^\W\d])"
_DENIED = rf"(?:converted )?\b(?:from|not(?: in)?|instead of|rather than) ({_UNIT})"
_CONVERSION = r"(?:pi|\u03c0)\s*/\s*180|180\s*/\s*(?:pi|\u03c0)|deg2rad|rad2deg"
_ANY_UNIT = f"{_UNIT}|{words.OTHER_ANGLE_UNITS}|{_CONVERSION}"
_CLAUSE = r"[,;()\[\]|\t]|\.\s|\s-+\s"
_SUBJECT = f"(?:{words.ANGLES}|{words.EVERYTHING})"
_STATEMENT = rf"{_SUBJECT}(?:\W+\w+){{0,4}}?\W*(?:{words.IN}|[:=])\s*{_UNIT}"
_FILLER = (
    f"{_SUBJECT}|{words.LENGTHS}|{words.FILLER}|{words.IN}|{_UNIT}|{words.POSITIVE}"
    rf"|{words.NEGATIVE}|\b(?:c?cw|{LENGTH_UNIT})\b|[\W0-9]"
)
# A setting that is turned off, as in "radians = false".
_OFF = r"(?:rad|deg|cw|positive)[a-z]*[:=,\s]+(?:false|off|no|0|-1)\W*$"
_HEDGE = rf"{words.HEDGES}|\?|{_OFF}"
_RUNS_ON = r"(?i)(?:\w-|\b(?:not|from|to|with|for|in|are|is|the|of|and|or))$"

_DISSENT = (
    r"\b(?:except|only|last|first|rows?|(?:pose|line)s? [0-9]|(?:in|out)put|actually|maybe|perhaps"
    r"|or|some|mixed|ausser|nur|sauf)\b|\?"
)

_SIGNS_CHANGED = (
    r"\b(?:opposite|reversed?|flipped|inverted) signs?\b"
    r"|\bsigns? (?:\w+ ){0,4}(?:reversed|flipped|inverted|changed)\b|\bnegated\b"
)
# As in "left-handed door" or "azimuth drive", where the word before says nothing of the numbers.
_DEVICE = r" (?:mechanism|linkage|drive|door|lid|hinge|gate|tool|tracker|encoder|gait|user)"
_MIRRORED = (
    r"\by\b(?!(?:\W+(?:axis|is|points|positive))*\W+up)"
    r"[-+:=(\[ \w]{0,25}\b(?:down(?:wards?)?|flipped|inverted|unten|bas|abajo)\b"
    r"|\b(?:image|screen|pixel) coord|\bx\b[- \w]{0,20}\b(?:to the left|leftwards?)\b"
    rf"|\b(?:left[- ]handed|compass|azimuths?|from north)\b(?!{_DEVICE})|{_SIGNS_CHANGED}"
)
_CONVENTION = rf"{words.ANGLES}|{_UNIT}|\bconvention\b"
_LIMITED = rf"{_HEDGE}|{words.PARTS}|\bfrom\b"
_MOVEMENT = (
    r"\b(?:turn(?:s|ing)?|rotat(?:es|ing)|runs?|mov(?:es|ing)|spins?|swings?|opens|closes|folds"
    r"|tilts|driven|limit|stop|motion|rpm|listed|ordered)\b"
)
# Not the foot of a leg, nor the "in" of "in order".
_LENGTH = rf"(?<![\w.])(?<![0-9] )(?!foot|in (?!and)\w)({LENGTH_UNIT})(?![\w/])"
_AXES = r"\b[xyz]\b(?:\s*(?:,|(?:, )?and|&|/)?\s*\b[xyz]\b){0,2}"
_LENGTH_STATEMENT = (
    rf"({_AXES}|{words.LENGTHS}|{words.EVERYTHING})"
    rf"(?: (?:are|is|given|measured|values|sind))*\s*(?:{words.IN}|[:=,(\[](?: ?in )?)\s*{_LENGTH}"
)
_FACTOR = r"(?!\s*(?:1(?:\.0*)?(?![0-9.:e/])|1:1\b|pi|\u03c0|180\s*/))"
_DOUBTS = {
    "may mean that each row is a step from the one before": (
        rf"\b(?:incremental(?!{_DEVICE})|increments\b(?! of)|inkrementell?)"
        r"|\b(?:from|to|since) (?:the )?(?:previous|preceding|prior|last)"
        r" (?:pos|row|one|step|line|point|orientation|rotation)"
        r"|\b(?:from|to|after) the (?:previous|preceding)(?: one| rotation)?\W*$"
        r"|\bbetween (?:successive|consecutive)|\bvorherigen\b|\b(?:one|row|pose) before\b"
        r"|\b(?:changes?|steps?|differences?) between\b|\brelative (?:moves|steps)\b"
        r"|^\W*(?:deltas|steps|differences)\W*$|[(\[]rel(?:ative)?[)\]]"
    ),
    "may mean that the columns are not what they seem": (
        any_of("swapped interchanged exchanged vertauscht permutees intercambiad[oa]s")
        + r"|\bpolar(?: ?(?:coord|koord|form)|\W*$)|^(?:sign|vorzeichen)$|\bhalf[- ]angles?\b"
        r"|\b(?:columns|order) (?:\w+ ){0,2}reversed?\b"
    ),
    "may mean that the numbers are scaled": (
        rf"\b(?:multipl(?:y|ied)|divided?)\b[ \w]{{0,30}}? by\b{_FACTOR}"
        rf"|(?:\b[xy]\b|{_SUBJECT})[ \w]{{0,20}}? (?:scaled by|times(?= [0-9])){_FACTOR}"
        rf"|(?:\b[xy]|{_SUBJECT})\W{{0,3}}(?:[*\xd7]|\bx)\s*(?:10|1e)"
        r"|\bunits of [0-9]|\b(?:tenths|hundredths|thousandths|in thousands)\b"
        r"|\bin (?:1/10|0\.0*1 )|^\W*[x\xd7*] ?(?:10|1e)"
    ),
}
# The spacing, the rounding and the order of the rows change no number's meaning.
_OF_THE_ROWS = (
    rf"(?:[0-9][- ]?(?:{_UNIT}|{LENGTH_UNIT}|m?s)|\btime|\bequal)"
    r" (?:increments|(?:steps? )?between)"
    r"|\b(?:rounded|accurate) to (?:the nearest )?\w+|\bfirst (?:\w+ )?to (?:the )?last\b"
    r"|\b(?:poses|positions|rows|pairs|points) [0-9]+ and [0-9]+"
    r" (?:\w+ ){0,2}(?:swapped|\w+changed)"
)
_DATUM = r"\b(?:from|to) (?:the )?(?:[-+]?y[- ]axis|vertical|(?:negative |-)x[- ]axis)"


class TableRemark(NamedTuple):
    line: int
    """Zero for what stands outside the sheet of a workbook."""
    text: str
    local: bool = False
    """It may speak of only some of the rows."""

    @property
    def place(self) -> str:
        return f"line {self.line}" if self.line else "the workbook"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {quoted(self.text)} {cause}")

    def warning(self, cause: str) -> str:
        return f"Warning: {self.error(cause)}."


def gather(found: Iterable[TableRemark], rows: Sequence[Row]) -> list[TableRemark]:
    """Each text once. One that stands among the rows, and not by the first, is local."""
    first: dict[str, int] = {}
    for line, text in _sentences(sorted(found), range(rows[0].line, rows[-1].line + 1)):
        first.setdefault(text, line)
    lines = {row.line for row in rows}

    def is_local(line: int, text: str) -> bool:
        general = line in lines and re.search(r"(?i)\b(all|angles|lengths)\b", text)
        return rows[0].line < line <= rows[-1].line and not general

    telling = re.compile(r"[^\W\d]{2}|[^\0-\x7f]|[*x] ?1")
    return [
        TableRemark(n, text, is_local(n, text)) for text, n in first.items() if telling.search(text)
    ]


def _sentences(lines: Sequence[TableRemark], among_rows: range) -> list[Line]:
    """The lines, with each that runs on joined to the next."""
    joined: list[Line] = []
    previous = -2
    for line, text, _ in lines:
        rest = text.lstrip("#%/ ")
        follows = line == previous + 1 and previous > 0 and previous not in among_rows
        if (
            follows
            and len(begun := joined[-1][1]) < 500
            and (rest[:3] == "in " or re.search(_RUNS_ON, begun))
        ):
            joined[-1] = joined[-1][0], f"{begun} {rest}"
        else:
            joined.append((line, text))
        previous = line
    return joined


def says_only_units(remark: TableRemark) -> bool:
    """Whether a remark holds no word beside those of a statement of units."""
    return _only_filler(folded(remark.text))


def _only_filler(clause: str) -> bool:
    return not re.sub(_FILLER, "", clause)


def _angle_units(remark: TableRemark) -> Iterator[tuple[str, str]]:
    """Each unit that a remark names, and how: "stated", "denied", in "passing", or as "local"
    to some of the angles."""
    text = folded(re.sub(_WHEEL, "", remark.text))
    if not re.search(_ANY_UNIT, text):
        return
    if re.search(words.OTHER_ANGLE_UNITS, text):
        yield "other", "passing"
        text = re.sub(words.OTHER_ANGLE_UNITS, "", text)
    if re.search(_CONVERSION, text):
        yield "rad", "passing"
    text = re.sub(_NO_UNIT, " ", text)
    for denied in re.findall(_DENIED, text):
        yield "rad" if re.match(words.RADIANS, denied) else "deg", "denied"
    text = re.sub(rf"converted (?:from {_UNIT} )?(?:in)?to (?={_UNIT})", "in ", text)
    text = re.sub(_DENIED, "", text).replace("input and output", "all")
    for sentence in re.split(r";|\.\s", text):
        clauses = re.split(_CLAUSE, sentence)
        for before, clause in zip(["", *clauses], clauses, strict=False):
            for unit in (unit for unit, word in _UNITS.items() if re.search(word, clause)):
                # In "crank angle (rad)", the subject stands in the clause before.
                about = clause if re.search(_SUBJECT, clause) else f"{before} {clause}"
                # Radians depart from the default, so they need the more care.
                hedged = re.search(_HEDGE, sentence if unit == "rad" else clause)
                hedged = hedged or re.search(words.PARTS, about)
                plain = not hedged and (_only_filler(clause) or re.search(_STATEMENT, clause))
                dissent = re.search(_DISSENT, sentence)
                yield unit, "stated" if plain else "local" if dissent else "passing"


def stated_angle_unit(
    remarks: Sequence[TableRemark], marked: str | None, *, small: bool
) -> tuple[str, TableRemark] | None:
    """The unit that remarks state. `marked` is that of the header or the cells, and `small`
    tells whether the angles all lie within 2 pi."""
    said: dict[tuple[str, str], TableRemark] = {}
    for remark in remarks:
        for unit, how in _angle_units(remark):
            if marked and how in ("stated", "local") and unit != marked:
                raise remark.error(
                    f"speaks of {ANGLE_UNITS[unit]}, but the table marks its angles as"
                    f" {ANGLE_UNITS[marked]}; give --angle-unit deg or rad"
                )
            said.setdefault((unit, "local" if how == "stated" and remark.local else how), remark)
    if marked:
        return None
    if other := said.get(("other", "passing")):
        raise other.error(
            "may give the angles another unit than degrees or radians; convert them, or give"
            " --angle-unit deg or rad"
        )
    unit = "rad" if ("rad", "stated") in said else "deg"
    statement = said.get((unit, "stated"))
    rival = "deg" if unit == "rad" else "rad"
    doubts = [(rival, "stated"), (rival, "local"), (unit, "denied")]
    if not statement or small or unit == "rad":
        doubts.append((rival, "passing"))
    if not statement and small:
        doubts.append((unit, "passing"))
    for doubt in doubts:
        if doubt in said:
            raise said[doubt].error(
                "leaves the unit of the angles in doubt; give --angle-unit deg or rad"
            )
    return (unit, statement) if statement else None


def refuse_rate_units(remarks: Sequence[TableRemark]) -> None:
    """For angular rates that have no unit, and so would be read in radians."""
    for remark in remarks:
        if found := re.search(_RATE_NOT_IN_RADIANS, folded(remark.text)):
            raise InputError(
                f"{remark.place} mentions {quoted(found[0])}, and the angular rates have no unit;"
                " give one in the header or in --columns, as in omega (deg/s)"
            )


def _with_short_senses(remark: TableRemark) -> str:
    """Folded, with "cw" and "ccw" for the senses in whatever language."""
    text = re.sub(words.COUNTER_CLOCKWISE, " ccw ", folded(remark.text))
    return re.sub(r"\bnot +cw\b", "", re.sub(words.CLOCKWISE, " cw ", text))


def may_be_left_handed(remark: TableRemark) -> bool:
    """For turns in space, where no sense is obeyed: it depends on the side one looks from."""
    text = _with_short_senses(remark)
    is_reversed = " ccw " in text and re.search(words.NEGATIVE, text)
    return bool(is_reversed or re.search(rf"\bcw\b|left.?hand|{_SIGNS_CHANGED}", text))


def stated_clockwise(
    remarks: Sequence[TableRemark], warnings: list[str], *, may_turn: bool
) -> TableRemark | None:
    """The remark that plainly makes clockwise angles positive, if there is one.

    With `may_turn`, to say that something turns clockwise casts no doubt on the numbers.
    """
    stated: dict[bool, TableRemark] = {}
    doubt = (
        "leaves the sense of the angles in doubt; head their column as in 'angle (ccw)' or"
        " 'angle (cw)', in the file or with --columns"
    )
    for remark in remarks:
        text = _with_short_senses(remark)
        if re.search(_MIRRORED, text):
            raise remark.error(doubt)
        if not re.search(r"\bc?cw\b", text):
            continue
        text = re.sub(
            r"[(\[]\s*[-\u2212]\s*[)\]]|[-\u2212](?=\s*(?:$|[,;)]))|< ?0", " minus ", text
        )
        signed = re.search(f"{words.POSITIVE}|{words.NEGATIVE}", text)
        if (
            may_turn
            and re.search(_MOVEMENT, text)
            and not signed
            and not re.search(words.ANGLES, text)
        ):
            if re.search(r"\bcw\b", text):
                warnings.append(remark.warning("is not taken to make clockwise angles positive"))
            continue
        # A sign in brackets belongs to the words before it.
        text = re.sub(rf"[(\[]\s*({words.POSITIVE}|{words.NEGATIVE})\s*[)\]]", r" \1 ", text)
        clauses = [c for c in re.split(_CLAUSE, text.replace(" and ", ",")) if re.search(r"\w", c)]
        for before, clause in zip(["", *clauses], clauses, strict=False):
            if not (senses := set(re.findall(r"\bc?cw\b", clause))):
                continue
            negative = bool(re.search(words.NEGATIVE, clause))
            is_cw = ("cw" in senses) != negative
            has_sign = negative or re.search(words.POSITIVE, clause)
            explicit = has_sign or (not signed and re.search(_CONVENTION, text))
            plain = explicit and _only_filler(clause) and not re.search(_LIMITED, text)
            # "motor, clockwise positive" is not about the table.
            ours = _only_filler(before) or re.search(_SUBJECT, f"{before} {clause}")
            denied = re.search(r"\bnot\b", clause) or re.search(rf"{_OFF}|[:=] ?- cw\b", text)
            if len(senses) > 1 or denied or (is_cw and not (plain and ours)):
                raise remark.error(doubt)
            stated.setdefault(is_cw, remark)
    if True in stated and (False in stated or stated[True].local):
        raise stated[True].error(doubt)
    return stated.get(True)


def stated_length_units(remarks: Sequence[TableRemark]) -> dict[str, tuple[str, TableRemark]]:
    """The unit that remarks state for lengths along "x", "y" and "z", which goes with x."""
    stated: dict[str, tuple[str, TableRemark]] = {}
    for remark in remarks:
        text = folded(remark.text)
        found = [(m[1], m[2]) for m in re.finditer(_LENGTH_STATEMENT, text)]
        # By themselves, "in" and "m" may be labels.
        if (alone := re.fullmatch(rf"\W*(?:in )?{_LENGTH}\W*", text)) and text not in ("in", "m"):
            found = [("", alone[1])]
        hedged = re.search(_HEDGE, re.sub(r"converted from|\bnot \w+", "", text))
        if hedged and len({standard_unit(unit) for _, unit in found}) < 2 and not remark.local:
            continue
        for subject, spelt in found:
            unit = standard_unit(spelt)
            for axis in re.findall(r"\b[xyz]\b", subject) or "xy":
                if not remark.local:
                    stated.setdefault(axis, (unit, remark))
                if axis not in stated or stated[axis][0] != unit:
                    raise remark.error(
                        "may give some lengths another unit; write the unit after each number"
                    )
    if "x" in stated:
        stated.setdefault("z", stated["x"])
    return stated


def other_doubts(
    remarks: Sequence[TableRemark], *, poses: bool
) -> Iterator[tuple[TableRemark, str]]:
    """Remarks on steps, order and scale, none of which is ever obeyed; each with its cause."""
    doubts = dict(_DOUBTS)
    if not poses:  # For poses, another zero of angle is only another frame in the body.
        doubts["may mean that angles are not measured from the x axis"] = _DATUM
    for remark in remarks:
        text = re.sub(_OF_THE_ROWS, "", folded(remark.text))
        yield from (
            (remark, cause) for cause, pattern in doubts.items() if re.search(pattern, text)
        )


def disputes_angles(remark: TableRemark, angle_unit: str) -> bool:
    """Whether a remark may say that angles are not counter-clockwise and in this unit."""
    try:
        stated_angle_unit([remark], angle_unit, small=False)
        return stated_clockwise([remark], [], may_turn=True) is not None
    except InputError:
        return True


def unheeded(comments: Sequence[Line], angle_unit: str) -> Iterator[str]:
    """Warnings on a document's comments, which never change what its keys mean."""
    for remark in starmap(TableRemark, comments):
        if disputes_angles(remark, angle_unit):
            meaning = f"angles are counter-clockwise, in {ANGLE_UNITS[angle_unit]}"
            yield remark.warning(f"is a comment, and is not obeyed: {meaning}")
