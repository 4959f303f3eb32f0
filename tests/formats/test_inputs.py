"""No output takes the place of an input, and files that belong together change together."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import algsynth
from algsynth import InputError, examples
from algsynth.api import jobs as api
from algsynth.formats.output import write_files

TABLE = "x,y,angle\n0,0,0\n1.5,2,20\n3,2,45\n4,1,70\n4,-1,100\n"
LINE = '{"poses": [[0, 0, 0], [1.5, 2, 20], [3, 2, 45], [4, 1, 70], [4, -1, 100]]}\n'


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Inputs under several names. The test fails if anything in the folder changes."""
    monkeypatch.chdir(tmp_path)
    for name in ("p.csv", "t.md", "t.svg", "r-figure-1.svg"):
        Path(name).write_text(TABLE)
    Path("c.md").write_text("fixed_x,fixed_y,moving_x,moving_y\n0,0,1,1\n")
    Path("t.jsonl").write_text(LINE * 2)
    Path("r.md").write_text("an old report")
    Path("link.csv").symlink_to("p.csv")
    Path("hard.csv").hardlink_to("p.csv")
    Path("hard.jsonl").hardlink_to("t.jsonl")
    Path("here").symlink_to(".")

    def content():
        return {path: path.read_bytes() for path in tmp_path.iterdir() if path.is_file()}

    before = content()
    yield tmp_path
    assert content() == before


def shell(line):
    command = line.replace("algsynth", f'"{sys.executable}" -m algsynth')
    return subprocess.run(command, shell=True, capture_output=True, text=True, timeout=120)


@pytest.mark.parametrize(
    "command",
    [
        "solve p.csv --export p.csv",
        "solve p.csv --export here/./p.csv",
        "solve p.csv --export link.csv",
        "solve link.csv --export hard.csv",
        "report t.md -o t.md",
        "report r-figure-1.svg -o r.md",
        "plot t.svg -o t.svg",
        "verify t.md c.md -o t.md",
        "verify --example ankle c.md -o c.md",
        "batch t.jsonl -o hard.jsonl",
        "batch t.jsonl -o t.jsonl --resume",
    ],
)
def test_an_input_is_not_overwritten(cli, folder, command):
    status, out, err = cli(*command.split())
    assert (status, out) == (2, "")
    assert "would overwrite the input" in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("algsynth batch - -o t.jsonl < t.jsonl", "the file on standard input"),
        ("cat t.jsonl | algsynth batch - -o t.jsonl", "it holds tasks"),
        ("cat p.csv | algsynth solve - --export p.csv", "piped in"),
        ("algsynth solve /dev/stdin --export p.csv < p.csv", "would overwrite"),
        ("algsynth batch t.jsonl >> t.jsonl", "standard output goes to the input t.jsonl"),
        ("algsynth check t.jsonl >> hard.jsonl", "standard output goes to"),
        ("algsynth solve p.csv 2>> p.csv", "standard error goes to"),
        ("algsynth solve p.csv >> p.csv 2>&1", ""),
        ("algsynth report t.md --format md -o /dev/fd/3 3>> t.md", "would overwrite"),
        ("algsynth batch - <&-", "standard input is closed"),
        ("algsynth batch t.jsonl >&-", "standard output is closed"),
    ],
)
def test_redirections(folder, line, words):
    done = shell(line)
    said = done.stdout + done.stderr
    assert done.returncode == 2 and words in said and "Traceback" not in said


def test_batch_needs_no_stream_that_it_does_not_use(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("t").write_text(LINE)
    assert shell("algsynth batch t -o r <&- >&- 2>&-").returncode == 0
    assert shell("algsynth batch t -o /dev/stdout >> r 2>&-").returncode == 0
    first, second = map(json.loads, Path("r").read_text().splitlines())
    assert first == second and first["status"] == "certified"


def test_a_bundled_example_is_an_input(cli, tmp_path, monkeypatch):
    copy = Path(shutil.copy(examples.path("ankle"), tmp_path))
    monkeypatch.setattr(examples, "_FOLDER", tmp_path)
    before = copy.read_bytes()
    assert cli("solve", "--example", "ankle", "--export", copy, "--export-format", "csv")[0] == 2
    assert copy.read_bytes() == before


def test_python_does_not_overwrite_what_it_read(folder):
    task = algsynth.load("t.md")
    verdicts = algsynth.verify(task, "c.md")
    for subject, output in ((task, "here/t.md"), (verdicts, folder / "c.md")):
        with pytest.raises(InputError, match="would overwrite"):
            algsynth.report(subject, output)


def test_the_input_of_one_command_may_be_the_output_of_the_next(cli, tmp_path):
    path = tmp_path / "best.csv"
    for _ in range(2):
        assert cli("solve", "--example", "ankle", "--export", path)[0] == 0
        assert cli("verify", "--example", "ankle", path, "--partial")[0] == 0


def test_a_report_stays_if_its_figure_cannot_be_written(cli, tmp_path):
    (tmp_path / "r.md").write_text("old")
    (tmp_path / "r-figure-1.svg").mkdir()
    status, _, err = cli("report", "--example", "no-real-dyad", "-o", tmp_path / "r.md")
    assert status == 2 and "r-figure-1.svg: cannot write" in err
    assert (tmp_path / "r.md").read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_a_report_to_a_stream_has_its_figure_inside(capfd):
    algsynth.report(examples.load("no-real-dyad"), "/dev/fd/1", format="md")
    assert "](data:image/svg" in capfd.readouterr().out


@pytest.mark.parametrize("failure", [PermissionError(13, "in use"), KeyboardInterrupt()])
def test_a_failed_rename_undoes_the_others(folder, monkeypatch, failure):
    rename = Path.replace

    def replace(self, target):
        if target.name == "r.md":
            raise failure
        return rename(self, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises((InputError, KeyboardInterrupt)):
        write_files({"t.svg": "new", "fresh.svg": "new", "r.md": "new"})


def test_two_outputs_cannot_be_one_file(folder):
    with pytest.raises(InputError, match="same file"):
        write_files({"p.csv": "one", "link.csv": "another"})


@pytest.mark.parametrize(
    "failure", [MemoryError(), ImportError("libx.so: failed to map segment from shared object")]
)
def test_lack_of_memory_is_one_line(cli, monkeypatch, failure):
    def solve(*_, **__):
        raise failure

    monkeypatch.setattr(api, "run", solve)
    status, _, err = cli("solve", "--example", "ankle")
    assert status == 2 and err.startswith("algsynth: out of memory") and err.count("\n") == 1


@pytest.mark.parametrize("command", ["plot -o f.svg", "solve --export f.csv"])
def test_warnings_about_the_task_come_first(cli, tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    Path("t.json").write_text('{"poses": [[0, 0, 0], [1, 2, 0.4], [3, 2, 0.9]]}')
    status, _, err = cli(*command.split(), "t.json")
    assert status == 0 and "read as degrees" in err.splitlines()[0]
