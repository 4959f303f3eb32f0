"""The outside programs that judge our files. Without one, its tests are skipped with a reason.

CI sets ALGSYNTH_REQUIRE_PROGRAMS=1, which turns such a skip into a failure.
"""

import os
import shutil
import subprocess

import pytest

_QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


def _missing(reason):
    (pytest.fail if os.environ.get("ALGSYNTH_REQUIRE_PROGRAMS") else pytest.skip)(reason)


def _program(name, package):
    return shutil.which(name) or _missing(f"{name} is not installed (Debian: {package})")


@pytest.fixture(scope="session")
def pdflatex():
    """Compile a file once, require a clean log, and return the text of its pages."""
    compiler = _program("pdflatex", "texlive-latex-recommended lmodern")
    reader = _program("pdftotext", "poppler-utils")
    styles = ["booktabs.sty", "caption.sty", "lmodern.sty"]
    if subprocess.run(["kpsewhich", *styles], capture_output=True).returncode:
        _missing("LaTeX packages are missing (Debian: texlive-latex-recommended lmodern)")

    def compile_once(path):
        command = [compiler, "-interaction=nonstopmode", "-halt-on-error", path.name]
        run = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=300)
        log = run.stdout.decode(errors="replace")
        assert run.returncode == 0, log[-2000:]
        assert "Overfull" not in log and "undefined" not in log, log
        command = [reader, "-layout", path.with_suffix(".pdf"), "-"]
        return subprocess.run(command, capture_output=True, check=True).stdout.decode()

    return compile_once


@pytest.fixture(scope="module")
def browser():
    chromium = _program("chromium", "chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        running = playwright.chromium.launch(executable_path=chromium, args=_QUIET_BROWSER)
        yield running
        running.close()


@pytest.fixture
def open_page(browser):
    """Open a local file offline. The test fails on a console error, or a request for more."""
    context = browser.new_context(offline=True)
    page, complaints, requests = context.new_page(), [], []
    page.on("console", lambda m: m.type in ("error", "warning") and complaints.append(m.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("request", lambda request: requests.append(request.url))

    def visit(path):
        page.goto(path.as_uri())
        return page

    yield visit
    context.close()
    assert complaints == []
    assert all(url.startswith("file:") and url.endswith(".html") for url in requests)
