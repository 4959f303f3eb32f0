"""Output files, and the streams of the command line."""

import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest
import sympy as sp

from algsynth import InputError
from algsynth.formats.output import write_file
from algsynth.reports.document import Document, Equation, Paragraph
from algsynth.reports.writers import markdown

ALGSYNTH = [sys.executable, "-m", "algsynth"]


def test_a_file_keeps_its_mode_and_its_link(tmp_path):
    target, link = tmp_path / ("x" * 250), tmp_path / "link"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target.name)
    write_file(link, "new \u03b8")
    assert link.is_symlink() and target.read_bytes() == b"new \xce\xb8"
    assert stat.S_IMODE(target.stat().st_mode) == 0o640
    assert len(list(tmp_path.iterdir())) == 2


def test_a_new_file_has_the_usual_mode(tmp_path):
    write_file(tmp_path / "ours", b"")
    (tmp_path / "usual").write_bytes(b"")
    assert (tmp_path / "ours").stat().st_mode == (tmp_path / "usual").stat().st_mode


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left on device"), InputError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch, failure, raised):
    def fail(_):
        raise failure

    target = tmp_path / "figure.svg"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_file(target, "new")
    assert [(path, path.read_text()) for path in tmp_path.iterdir()] == [(target, "old")]


def test_a_read_only_file_is_not_replaced(tmp_path, monkeypatch):
    target = tmp_path / "kept"
    target.write_text("old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write any file
    with pytest.raises(InputError, match="read-only"):
        write_file(target, "new")
    assert target.read_text() == "old"


@pytest.mark.parametrize(
    ("name", "cause"),
    [("no/file", "its folder does not exist"), (".", "Is a directory"), ("new/", "a file name")],
)
def test_a_place_that_cannot_be_written(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_file(f"{tmp_path}/{name}", "text")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "-"])
def test_standard_output_is_appended_to(capfd, name):
    print("before")
    write_file(name, "after")
    assert capfd.readouterr().out == "before\nafter"


def test_a_named_pipe_stays_a_pipe(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_file(pipe, "text")
        assert reader.read() == b"text"
    assert pipe.is_fifo()


@pytest.mark.parametrize("arguments", [["solve", "--example", "ankle"], ["--help"]])
def test_a_closed_pipe_ends_quietly(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*ALGSYNTH, *arguments], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert done.stderr == b"" and done.returncode in (0, 141)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_gets_one_message():
    with Path("/dev/full").open("wb") as full:
        done = subprocess.run([*ALGSYNTH, "examples", "ankle"], stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (2, b"algsynth: No space left on device\n")


def test_ctrl_c_ends_quietly(tmp_path):
    pipe = tmp_path / "task"
    os.mkfifo(pipe)
    process = subprocess.Popen(
        [*ALGSYNTH, "solve", pipe],
        stderr=subprocess.PIPE,
        # A background job inherits SIGINT as ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    with pipe.open("wb"):  # returns once the command has opened its task
        process.send_signal(signal.SIGINT)
    assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 130)


def test_a_terminal_that_is_not_utf_8():
    done = subprocess.run(
        [*ALGSYNTH, "solve", "-"],
        input='title = "Kn\xf6chel \u03b8"\nposes = [[1, 2, 30]]'.encode(),
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "latin-1"},
    )
    assert done.returncode == 0 and done.stdout.startswith(b"Kn\xf6chel \\u03b8\n")


def test_a_message_cannot_steer_the_terminal(cli):
    status, _, error = cli("solve", "\x1b[2J.toml")
    assert status == 2 and "\x1b" not in error


def test_dispatch_and_documents_need_no_flint():
    code = "import sys, algsynth.cli.main, algsynth.formats.files; sys.exit('flint' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_markdown_has_no_macro_that_github_refuses():
    x = sp.Symbol("x")
    formula = sp.Function("Res")(x) + sp.atan(x) + sp.sign(x) + sp.asinh(x) ** 2
    text = markdown.write(Document("Title", [Equation(formula), Paragraph(formula)]), None)
    assert "operatorname" in sp.latex(formula) and "operatorname" not in text
    assert text.count(r"\mathop{\mathrm{Res}}") == 2
