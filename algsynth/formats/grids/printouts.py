"""Matrices as MATLAB, NumPy, R and Python write them, as the lines of a plain table."""

import re
from collections.abc import Collection, Iterator

from algsynth.errors import InputError
from algsynth.exact.limits import quoted
from algsynth.formats.grids.cells import Line, is_numeric

_MAKER = r"(?:(?:\w+\.)?(?:array|asarray|matrix|tensor|Matrix)\(\s*)?"
_NAME = r"\s*+(?:>>>? *)?(?:(?P<name>[^\W\d][\w .()\xb0]{0,40}?)\s*[=:]\s*)?"
_END = r"(?:,\s*dtype=[\w.]+)?\)?\s*[,;]?\s*"
_VECTOR = rf"{_NAME}{_MAKER}(?:\[(?P<list>[^\[\];]*)\]|\((?P<tuple>[^\[\]()]*)\)){_END}"
_OPENING = rf"{_NAME}{_MAKER}\[(?=\s*(?:$|\.\.\.|[\[(]|[-+\u2212.0-9]|pi))"
# How Julia, MATLAB and pandas state the size of what they print.
_SHAPE = r"(?m)^ *+(?:[0-9]+[x\xd7][0-9]+ [A-Za-z]{4}|\[[0-9]+ rows x [0-9]+ columns\])"
_PLAIN_ROW = r"[\s|]*+(?:\w++[,;|\s]++)?(?:[-+]?[0-9.]++[,;|\s]++)++[-+]?[0-9.][^\[\]()]*+"
_FACTOR = r"\s*1(?:\.0*)?([eE][-+][0-9]+)\s*\*\s*"
_ELISION = r"(?:^|(?<=[\s,;|\[]))(?:\.{2,3}|[\u2026\u22ee\u22ef]|\\[lvc]?dots)(?![^\s,;|\]])"
_NUMBER = r"[-+]?[0-9.]+(?:e[-+]?[0-9]+)?"


def is_printout(text: str) -> bool:
    """Whether text that starts like TOML or JSON is a matrix in a way that neither allows."""
    bare = re.sub(r"[#%].*", "", text[:4000])
    if re.search(r"""["{]|[=\[,]\s*'""", bare):
        return False
    signs = (
        r"[0-9.]\s+[-+]?[0-9.]|;|(?:array|[mM]atrix|tensor)\(|=[ \t]*\n|[0-9]\.[\s,\]]|[\[,=]\s*\("
        r"|[0-9]\]\s*\n\s*\[\s*[-0-9]"
    )
    return re.search(signs, bare) is not None


def refuse_elisions(lines: list[Line]) -> None:
    """Dots among numbers stand for rows or columns that the file lacks."""
    for number, line in lines:
        if ".." in line or not line.isascii() or "dots" in line:
            rest, count = re.subn(_ELISION, "", line)
            if count and not re.search(r"[^\W\d]{2}", rest):
                raise InputError(
                    f"line {number}: the dots stand for rows or columns that were left out;"
                    " print or save the whole table"
                )


def plain_lines(text: str, lines: list[Line], notes: list[str]) -> list[Line]:
    """Brackets become rows with tabs between their cells, and a common factor is applied.

    `lines` are those of `text` that are not empty.
    """
    if not any(
        mark in text for mark in ("[", "(", "*", "{", "\xd7", " table", " double", "Column")
    ):
        return lines
    if "%{" in text:
        lines = list(_block_comments(lines))
    if re.search(_SHAPE, text):
        lines = [(n, f"# {line.strip()}" if re.match(_SHAPE, line) else line) for n, line in lines]
    if re.search(r"(?m)^\s*\[1,\]", text):  # R numbers its rows and columns in brackets.
        lines = [(n, re.sub(r"\[,[0-9]+\]|^\s*\[[0-9]+,\]", "", line)) for n, line in lines]
    elif re.search(r"(?m)[\])] *+[,;']? *+(?:[#%]|$)|\[\s*+[-+.0-9]", text):
        lines = list(_without_brackets(lines))
    return list(_scaled(lines, notes)) if "*" in text or "Column" in text else lines


def _block_comments(lines: list[Line]) -> Iterator[Line]:
    """MATLAB's comments between %{ and %}, as comments of one line each."""
    within = False
    for number, line in lines:
        within = {"%{": True, "%}": False}.get(line.strip(), within)
        yield number, f"% {line}" if within else line


def _cells(row: str) -> list[str]:
    cells = re.split(r"[;]" if ";" in row else r",", row.strip(" \t,"))
    return [cell.strip() for cell in cells] if len(cells) > 1 else row.strip(" \t,").split()


def _code_and_comment(line: str) -> tuple[str, str]:
    code, mark, comment = [*re.split(r"(#|%|//)", line, maxsplit=1), "", ""][:3]
    return code, mark + comment


def _without_brackets(lines: list[Line]) -> Iterator[Line]:
    # Beside plain rows, "Pivot: (3, 4)" is a remark.
    plain = any(re.fullmatch(_PLAIN_ROW, line) for _, line in lines)
    rest, names, seen = iter(lines), set(), False
    for number, line in rest:
        code, comment = _code_and_comment(line)
        vector = None if plain else re.fullmatch(_VECTOR, code)
        cells = _cells(vector["list"] or vector["tuple"] or "") if vector else []
        opening = re.match(_OPENING, code)
        if vector and len(cells) > 1 and all(map(is_numeric, cells)) and "(" not in cells[0][:1]:
            names.add(vector["name"])
            yield number, "\t".join([vector["name"], *cells] if vector["name"] else cells)
            yield number, comment
        elif opening and not re.match(r"[^\[\];]*\]", code[opening.end() :]):
            if seen:
                raise InputError(f"line {number}: a second matrix starts here; keep only one")
            names.add(opening["name"])
            seen = True
            yield number, f"# {opening['name'] or ''}"
            yield from _matrix((number, line[opening.end() :]), rest)
        elif _is_operation(code, names, plain=plain):
            raise InputError(
                f"line {number}: {quoted(code.strip())} is not run; paste the numbers that it gives"
            )
        else:
            yield number, line


def _is_operation(code: str, names: Collection[str | None], *, plain: bool) -> bool:
    """Whether a line changes a matrix above it, or works on one that it holds or opens."""
    assigned = re.match(r"\s*(\w+)(?:\([^()]*\)|\[[^\[\]]*\])?\s*[-+*/]?=", code)
    if not assigned:
        return False
    opens = code.count("[") > code.count("]")
    return assigned[1] in names or opens or (not plain and bool(re.search(r"\[[-+.0-9]", code)))


def _matrix(start: Line, rest: Iterator[Line]) -> Iterator[Line]:
    """The rows up to the closing bracket. Inner brackets or semicolons and line ends end a row."""
    number, line = start
    row, depth, nested = "", 0, False
    while True:
        code, comment = _code_and_comment(line)
        # MATLAB continues a line with dots, after the opening bracket or a row.
        code = re.sub(rf"(?:(?<=;){'|^' * (number == start[0])})\s*\.\.\.\s*$", "", code)
        refuse_elisions([(number, code)])
        for found in re.finditer(r"[\[\]();]|[^\[\]();]+|$", code):
            token = found[0]
            if token in ("[", "(") and not depth and not row.strip(" \t,"):
                depth, nested = 1, True
            elif token == "]" and not depth:
                yield number, "\t".join(_cells(row))
                yield number, comment
                if not re.fullmatch(_END, after := code[found.end() :]):
                    raise InputError(
                        f"line {number}: {quoted(after.strip())} after the matrix is not run;"
                        " paste the matrix that it gives"
                    )
                return
            elif (token in ("]", ")") and depth == 1) or (token in (";", "") and not depth):
                yield number, "\t".join(_cells(row))
                row, depth = "", 0
            else:
                depth += nested * ((token in ("[", "(")) - (token in ("]", ")")))
                row += token or " "
        yield number, comment
        number, line = next(rest, (0, ""))
        if not number:
            raise InputError(f"line {start[0]}: the matrix's bracket is not closed")


def _scaled(lines: list[Line], notes: list[str]) -> Iterator[Line]:
    exponent = ""
    for number, line in lines:
        if re.fullmatch(r"\s*Columns? [0-9]+(?: (?:through|and) [0-9]+)?:?\s*", line):
            raise InputError(f"line {number}: the matrix is printed in parts; print it in one")
        if found := re.fullmatch(_FACTOR, line):
            exponent = found[1]
            notes.append(
                f"Warning: the numbers were multiplied by 1{exponent}, as line {number} says;"
                " such a print-out keeps few digits."
            )
        elif exponent and re.fullmatch(r"[-+.0-9\s]+", line):
            yield number, "\t".join(cell + exponent for cell in line.split())
        elif exponent and re.search(rf"{_NUMBER}\s+{_NUMBER}", line):
            raise InputError(f"line {number}: the common factor above may not apply to this row")
        else:
            yield number, line
