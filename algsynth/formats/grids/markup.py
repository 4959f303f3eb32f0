"""Takes the LaTeX and Markdown out of a table, and leaves what a reader would see."""

import re
from collections.abc import Iterator

from algsynth.formats.grids.cells import MAX_COLUMNS, Line

_GROUP = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"
_OPTION = r"(?:\[[^\]]*+\])?"
_LAYOUT = (
    rf"\\(?:begin\{{(?:tabular[x*]?|array|longtable|tblr)\}}{_OPTION}(?:{_GROUP})++"
    rf"|(?:begin|end|label|cline|vspace|hspace|rowcolor|cellcolor|[hv]?phantom|documentclass"
    rf"|usepackage|cmidrule(?:\([lr]+\))?){_OPTION}{_GROUP}{_OPTION}"
    rf"|(?:hline|(?:top|mid|bottom)rule|addlinespace|centering|small|footnotesize|bfseries|bf|rm"
    rf"|left|right|displaystyle|quad)(?![a-zA-Z]){_OPTION})"
)
_SPELLINGS = (
    (r"\$|\\[()\[\]!]|\\,(?=[0-9])", ""),
    (r"\{,\}", ","),
    (r"\\[,;: ]|~", " "),
    (r"\^\s*\{?\\circ(?![a-z])\}?|\\(?:text)?degree\b(?:\{\})?", "\xb0"),
    (r"\\radian\b", "rad"),
    (r"\\milli\\met(?:re|er)\b", "mm"),
    (r"\\ang\{([^{};]*)\}", "\\1\xb0"),
    (r"\\(?:SI|qty)\{([^{}]*)\}\{([^{}]*)\}", r"\1 \2"),
    (
        r"\\(?:text(?:bf|it|rm|sf|tt)?|math(?:bf|it|rm|sf)|bm|boldsymbol|emph|num|si|unit|mbox"
        rf"|caption|thead|makecell){_GROUP}",
        r"\1",
    ),
    (r"\\pi(?![a-z])", "\u03c0"),
    (r"\\(?:var)?(theta|phi|psi|alpha|beta|gamma|omega|[dD]elta)", r" \1"),
    (r"\\times(?![a-z])|\\cdot(?![a-z])", "\xd7"),
    (r"\^\{([-+]?[0-9]+)\}", r"^\1"),
    (r"([0-9])\s*\\sqrt", r"\1*\\sqrt"),
    (r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)"),
    (r"([0-9])\s*\\[dt]?frac\{([0-9]+)\}\{([0-9]+)\}", r"\1 \2/\3"),
    (r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)"),
    (r"(?<![0-9-])(?:--|\\textminus\s*|\{-\}|-\s+)(?=[0-9.])", "-"),
    (r"\\([#%&_])", r"\1"),
    (r"^\s*\{([^{}]*)\}\s*$", r"\1"),
)
_EMPHASIS = r"(\*{1,3}|_{1,2}|`)(?=\S)(.+?)\1"


def plain_cell(cell: str) -> str:
    if found := re.fullmatch(_EMPHASIS, cell):
        cell = found[2]
    # One dollar sign alone is money.
    return _without_latex(cell) if "\\" in cell or cell.count("$") > 1 else cell


def _without_latex(text: str) -> str:
    text = re.sub(_LAYOUT, "", text)
    for pattern, plain in _SPELLINGS:
        text = re.sub(pattern, plain, text)
    return text.strip()


def is_latex(text: str) -> bool:
    return "&" in text and re.search(r"\\begin\{|\\\\(?!\w)", text) is not None


def latex_rows(lines: list[Line]) -> Iterator[Line]:
    """The rows of a tabular or a matrix, with tabs between their cells."""
    for number, line in lines:
        content, *comment = re.split(r"(?<!\\)%", line, maxsplit=1)
        content = re.sub(
            rf"\\multicolumn\{{([0-9]{{1,3}})\}}{_GROUP}{_GROUP}",
            lambda found: found[3] + "&" * min(int(found[1]) - 1, MAX_COLUMNS),
            re.sub(_LAYOUT, "", content),
        )
        for row in re.split(rf"\\\\{_OPTION}|\\tabularnewline", content):
            cells = [_without_latex(" ".join(c.split())) for c in re.split(r"(?<!\\)&", row)]
            yield number, "\t".join(cells)
        if comment:
            yield number, "%" + "\t".join(comment[0].removesuffix("\\\\").split("&"))
