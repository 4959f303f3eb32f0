"""A pytest plugin that keeps costly work from being done once in each of the processes.

Tests of one file share fixtures and caches, so they run in one process; so do the tests of each
group below.
"""

import gc

import pytest

_GROUPS = {
    "derivations": (
        "tests/symbolic/",
        "tests/reports/",
        "tests/test_docs.py",
        "tests/kinds/function/test_analysis.py",
    ),
    "designer": ("tests/designer/",),
    "solved examples": (
        "tests/analysis/test_mechanism.py",
        "tests/formats/test_dxf.py",
        "tests/formats/test_schemas.py",
        "tests/kinds/series/",
        "tests/kinds/sixbar/",
        "tests/kinds/test_multibar_views.py",
    ),
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        file = item.nodeid.partition("::")[0]
        group = next((name for name, paths in _GROUPS.items() if file.startswith(paths)), file)
        item.add_marker(pytest.mark.xdist_group(group))


def pytest_collection_finish():
    # The libraries and the collected tests stay to the end, so the collector need not walk them.
    gc.freeze()
    gc.set_threshold(50_000)
