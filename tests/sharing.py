"""A pytest plugin that keeps costly work from being done once in each of the processes.

Tests of one file share fixtures and caches, so they run in one process; so do the tests of each
group below.
"""

import gc

import pytest

# The first group must stay under half of the suite's time, or the other process waits for it.
_GROUPS = {
    "derivations and solved examples": (
        "tests/analysis/test_mechanism.py",
        "tests/formats/exchange/test_dxf.py",
        "tests/formats/test_schemas.py",
        "tests/kinds/function/test_analysis.py",
        "tests/kinds/function/test_views.py",
        "tests/kinds/motion/fit/test_fit_command.py",
        "tests/kinds/series/",
        "tests/kinds/sixbar/",
        "tests/kinds/spatial/test_commands.py",
        "tests/kinds/test_multibar_views.py",
        "tests/reports/",
        "tests/symbolic/",
        "tests/test_architecture.py",
        "tests/test_docs.py",
    ),
    "designer": ("tests/designer/",),
}


def pytest_sessionstart():
    # Importing and collecting make many objects and little garbage.
    gc.set_threshold(50_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        file = item.nodeid.partition("::")[0]
        group = next((name for name, paths in _GROUPS.items() if file.startswith(paths)), file)
        item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_finish():
    # The libraries and the collected tests stay to the end, so the collector need not walk them.
    gc.freeze()
