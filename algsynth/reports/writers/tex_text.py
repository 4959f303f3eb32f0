"""Any text as LaTeX that prints that text under pdflatex."""

import re
import unicodedata

from algsynth.words import printable

_SPECIAL = {
    **{c: "\\" + c for c in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "\N{MINUS SIGN}": r"\ensuremath{-}",
}
_LONGEST_WORD = 24
_LIGATURES = re.compile(r"([-,'])(?=\1)")
_KNOWN_TO_LATEX = re.compile("[\0-\xff\N{EN DASH}]")


def escaped(text: str) -> str:
    def word(letters: str) -> str:
        glue = r"\allowbreak{}" if len(letters) > _LONGEST_WORD else ""
        return glue.join(_SPECIAL.get(letter, letter) for letter in letters)

    words = unicodedata.normalize("NFC", printable(text)).split(" ")
    return _LIGATURES.sub(r"\1{}", " ".join(map(word, words)))


def character_definitions(source: str) -> str:
    """A stand-in for each character of `source` that LaTeX's own fonts may lack."""
    rare = sorted(set(_KNOWN_TO_LATEX.sub("", source)))
    return "".join(f"\\standin{{{c}}}{{{ord(c):04X}}}{{{_drawn(c)}}}\n" for c in rare)


def _drawn(character: str) -> str:
    """The outline from a font that Matplotlib carries, or else the character's code."""
    from matplotlib.font_manager import FontProperties, findfont, get_font
    from matplotlib.path import Path
    from matplotlib.textpath import TextPath, text_to_path

    for family in ("DejaVu Serif", "STIXGeneral", "DejaVu Sans"):
        font = FontProperties(family=family, size=90)
        if get_font(findfont(font)).get_char_index(ord(character)):
            break
    else:
        return rf"\allowbreak\texttt{{\footnotesize[U+{ord(character):04X}]}}"
    advance = text_to_path.get_text_width_height_descent(character, font, ismath=False)[0]
    operators = {Path.MOVETO: "m", Path.LINETO: "l"}
    outline = TextPath((0, 0), character, prop=font).cleaned(curves=False)
    steps = [
        f"{x:.1f} {y:.1f} {operators[code]}"
        for (x, y), code in outline.iter_segments(simplify=False)
        if code in operators
    ]
    return rf"\outline{{{max(advance, 1):.0f}}}{{{' '.join(steps)}}}"
