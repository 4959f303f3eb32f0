"""The page of commands, from the parsers' actions: their help text varies with the terminal."""

from argparse import SUPPRESS, Action, ArgumentParser
from collections import Counter
from collections.abc import Iterator, Sequence
from importlib import import_module

from algsynth import errors, examples
from algsynth.cli.main import COMMANDS, INTERRUPTED, PIPE_CLOSED
from algsynth.model.kind import KINDS, flags
from docs.tools.reference.markdown import capitalised, codes, link, table
from docs.tools.reference.options import JOBS, jobs_of_kinds, options

Rows = tuple[tuple[str, str], ...]

_STATUSES = {
    errors.DONE: "There is an answer, even if it is that no solution exists",
    errors.FOUND_WRONG: "`verify` or `check` found a fault",
    errors.BAD_INPUT: "The input is bad, an output cannot be written, or memory ran out",
    errors.UNDECIDED: "The answer is `undecided` or `partial`, or `check` left a claim unproved",
    INTERRUPTED: "Ctrl-C ended the command",
    PIPE_CLOSED: "The program that read its output has gone",
}
_JOB_OPTIONS = "Options of the jobs"


def page() -> Iterator[str]:
    yield "# Commands"
    yield (
        "`algsynth COMMAND --help` prints the same flags, and `algsynth --version` the version."
        " Flags and text count from 1, while JSON and Python count from 0."
    )
    yield table(("Command", "Gives"), ((link(n), capitalised(s)) for n, s in COMMANDS.items()))
    yield "## Exit status"
    yield table(("Status", "Meaning"), ((str(n), text) for n, text in _STATUSES.items()))

    parsers = {name: _parser(name) for name in COMMANDS}
    uses = Counter(group for parser in parsers.values() for group in _titled_groups(parser).items())
    shared = dict(group for group, count in uses.items() if count > 1)
    for name, parser in parsers.items():
        yield from _command(name, parser, shared)
    for title, rows in shared.items():
        yield f"## {title}"
        yield table(("Flag", "Meaning"), rows)
    yield from _job_options()
    yield "## Bundled examples"
    yield "`--example NAME` takes one as the task, and `algsynth examples NAME` prints its file."
    tasks = {name: examples.load(name) for name in examples.names()}
    yield table(
        ("Name", "Kind", "Task"), ((f"`{n}`", t.kind, t.title or "") for n, t in tasks.items())
    )


def _parser(name: str) -> ArgumentParser:
    parser = ArgumentParser(add_help=False)
    import_module(f"algsynth.cli.{name}").configure(parser)
    return parser


def _command(name: str, parser: ArgumentParser, shared: dict[str, Rows]) -> Iterator[str]:
    yield f"## {name}"
    words = [
        f"[{_spelt(action)}]" if action.nargs == "?" else _spelt(action).rpartition(", ")[2]
        for action in parser._actions
        if action.required or not action.option_strings
    ]
    yield f"`{' '.join(['algsynth', name, *words])}`: {COMMANDS[name]}."
    groups = _titled_groups(parser)
    common = [title for title, rows in groups.items() if shared.get(title) == rows]
    elsewhere = {row for title in common for row in groups[title]}
    if rows := [row for row in _rows(parser._actions) if row not in elsewhere]:
        yield table(("Argument", "Meaning"), rows)
    more = [f"- {link(title)}" for title in common]
    if of_jobs := [a.option_strings[0] for a in parser._actions if _is_of_a_job(a)]:
        more.append(f"- {link(_JOB_OPTIONS)}: {codes(of_jobs)}")
    if more:
        yield "It also takes these:"
        yield "\n".join(more)


def _job_options() -> Iterator[str]:
    yield f"## {_JOB_OPTIONS}"
    yield (
        "Each is also a keyword [in Python](python.md#options). The [limits](../fourbars.md#limits)"
        " are also [keys of a task](tasks.md), which a flag overrides. An option that has no"
        " meaning for the task is refused."
    )
    for job in JOBS:
        kinds = jobs_of_kinds(job)
        served = "every kind of task" if len(kinds) == len(KINDS) else f"the kinds {codes(kinds)}"
        yield f"### Options of {job}"
        yield f"`{job}` takes {served}."
        rows = (
            (f"`{_flag('--' + o.name.replace('_', '-'), o.flag.metavar)}`", o.kinds, o.flag.help)
            for o in options(job)
        )
        yield table(("Flag", "Kinds", "Meaning"), rows)


def _titled_groups(parser: ArgumentParser) -> dict[str, Rows]:
    """The first two groups are argparse's own, whose titles vary with the version of Python."""
    groups = {g.title or "": _rows(g._group_actions) for g in parser._action_groups[2:]}
    return {capitalised(title): rows for title, rows in groups.items() if rows}


def _rows(actions: Sequence[Action]) -> Rows:
    return tuple(
        (f"`{_spelt(action)}`", (action.help or "").replace("%%", "%"))
        for action in actions
        if action.help != SUPPRESS and not _is_of_a_job(action)
    )


def _is_of_a_job(action: Action) -> bool:
    declared = (flags(job).get(action.dest) for job in JOBS)
    return not action.choices and any(flag and flag.help == action.help for flag in declared)


def _spelt(action: Action) -> str:
    choices = action.choices and "|".join(map(str, action.choices))
    value = None if action.nargs == 0 else action.metavar or choices or action.dest.upper()
    return _flag(", ".join(action.option_strings), value)


def _flag(names: str, value: str | tuple[str, ...] | None) -> str:
    return " ".join(filter(None, (names, *(value if isinstance(value, tuple) else [value]))))
