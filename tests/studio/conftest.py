import pytest

from studios import running


@pytest.fixture(scope="package")
def studio(tmp_path_factory):
    pytest.importorskip("uvicorn")
    with running(folder := tmp_path_factory.mktemp("served")) as server:
        server.folder = folder
        yield server
