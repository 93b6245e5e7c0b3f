import pytest

from commands import write_inputs


@pytest.fixture(autouse=True)
def _inputs(_scratch_folder):
    write_inputs()
