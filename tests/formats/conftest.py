import pytest

import algsynth


@pytest.fixture
def load(tmp_path):
    """Read text or bytes as a task file."""

    def read(content, name="task", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return algsynth.load(path, **options)

    return read


@pytest.fixture
def refusal(load):
    """The message with which text or bytes are refused."""

    def read(content, name="task", **options):
        with pytest.raises(algsynth.InputError) as caught:
            load(content, name, **options)
        return str(caught.value)

    return read
