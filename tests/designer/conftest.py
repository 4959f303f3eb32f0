import pytest

from tests.designer.serving import designer
from tests.reports.conftest import browser as browser


@pytest.fixture(scope="session")
def server():
    with designer("--example", "ankle") as running:
        yield running
    assert running.process.returncode == 130
