"""Each guard, against the server that the test starts."""

import json
import os
import socket
import sys
import time
from functools import partial
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.studio import _designs, _jobs, _workers
from studios import design, running
from support import cli

STAR = design("automata evolve", MOTIF="star")
#: It would take hours.
ENDLESS = design("repeats search", tries="2e9", width="64", seed="1")
linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


@linux
def test_it_listens_on_loopback_alone(studio):
    tables = (Path(f"/proc/net/{name}") for name in ("tcp", "tcp6"))
    rows = [line.split() for t in tables if t.exists() for line in t.read_text().splitlines()]
    ours = {row[1] for row in rows if row[1].endswith(f":{studio.port:04X}") and row[3] == "0A"}
    assert ours == {f"0100007F:{studio.port:04X}"}


@pytest.mark.parametrize("name", ["", "main.js", "definitions", "upload", "job"])
def test_every_route_needs_the_token(studio, name):
    body = b"{}" if name in ("upload", "job") else None
    assert studio.ask(name, body).status != 403
    for start in ("/", studio.root[:-2] + "/", studio.root[:-1] + "x/", "/%C3%A9/"):
        refused = studio.ask(start + name, body)
        assert refused.status == 403
        assert studio.root[1:-1].encode() not in refused.body


def test_the_token_is_new_each_time_and_ctrl_c_ends_a_running_job(studio):
    with running() as other:
        assert len(other.root) > 32
        assert other.ask(studio.root).status == 403
        connection = other.send("job", json.dumps({"design": ENDLESS, "suffix": ".png"}))
        assert b"progress" in connection.getresponse().readline()
    connection.close()
    assert other.process.returncode == 0


def test_other_hosts_and_origins_are_refused(studio):
    port = studio.port
    for host in ("example.test", f"example.test:{port}", f"127.0.0.1.example.test:{port}", ""):
        assert studio.ask("", Host=host).status == 403
    for origin in ("null", "http://example.test", "http://127.0.0.1", f"https://127.0.0.1:{port}"):
        assert studio.ask("job", b"{}", Origin=origin).status == 403
    for host in (f"127.0.0.1:{port}", f"localhost:{port}"):
        assert studio.ask("", Host=host, Origin=f"http://{host}").status == 200


def test_the_page_may_load_nothing_from_elsewhere(studio):
    policy = studio.ask("").getheader("Content-Security-Policy")
    sources = {word for part in policy.split(";") for word in part.split()[1:]}
    assert policy.startswith("default-src 'none'")
    assert sources == {"'none'", "'self'", "blob:", "data:"}


@pytest.mark.parametrize("name", ["../_server.py", "..%2F_server.py", "..%2Fviews.toml", "%00"])
def test_only_the_pages_own_files_are_served(studio, name):
    assert studio.ask(name).status == 404


def test_no_request_names_a_file_to_read(studio):
    for path in (Path("private.txt").resolve(), studio.folder / "private.txt"):
        path.write_text("010\n111\n")
        for named in (str(path), path.name, [str(path)], {"name": str(path), "sha256": ""}):
            answer = studio.job(design("automata evolve", MOTIF=named))
            assert "error" in answer
            assert not answer["data"]


def test_a_drawing_cannot_bring_in_another_file(studio):
    other = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="7"/></svg>'
    (path := Path("private.svg").resolve()).write_bytes(other)

    def drawing(href):
        image = f'<image width="9" height="9" href="{href}"/><rect width="2" height="9"/>'
        text = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{image}</svg>'
        asked = design("weaving stitches", GRID={"name": "a.svg", "text": text})
        answer = studio.job(asked, ".txt")
        return answer["data"]

    assert b"1" in drawing(path) == drawing("absent.svg")


def test_no_request_names_a_file_to_write(studio):
    target = Path("written.png").resolve()
    before = set(studio.folder.iterdir())
    for answer in (
        studio.job(design("automata evolve", MOTIF="star", output=str(target))),
        studio.job(design("weaving fit", GRID="star", preview=str(target))),
        studio.job(design("automata evolve", MOTIF={"name": str(target), "text": "1"})),
        studio.job(design("repeats render", REPEAT=f"--output={target}")),
        studio.job(design("stimuli set", output=str(target))),
        studio.job(STAR, f"/../../..{target}"),
    ):
        assert "error" in answer
    assert "/" not in studio.upload(str(target), b"1")["input"]["name"]
    assert not target.exists()
    assert set(studio.folder.iterdir()) == before


@given(st.text() | st.text("./\\- aCON:", max_size=70))
def test_a_plain_name_stays_in_its_folder(name):
    plain = _designs.safe_filename(name)
    assert plain == _designs.safe_filename(plain) == Path(plain).name
    assert plain[0] not in ".-"
    assert Path(plain).suffix
    assert len(os.fsencode(plain)) < 250


def test_uploads_are_limited_singly_and_together(studio):
    for path, most in (("upload", _designs.MAX_UPLOAD), ("job", 1 << 20)):
        refused = studio.ask(path, iter([bytes(most), b"1"]))
        assert refused.status == 413
        assert b"limit" in refused.body
    uploads = _designs.Uploads(max_bytes=10)
    first, second = (uploads.add("a.txt", data) for data in (b"1" * 6, b"0" * 6))
    assert uploads.design(design("automata evolve", MOTIF=second))
    with pytest.raises(_designs.RefusalError, match=r"a\.txt, which the studio does not have"):
        uploads.design(design("automata evolve", MOTIF=first))


@linux
def test_a_job_is_limited_in_memory(studio):
    answer = studio.job(design("textures glider", shape="70000", seed="1"), ".npy")
    assert "memory" in answer["error"] or "GiB" in answer["error"]
    assert studio.job(STAR)["data"]


def test_a_job_is_limited_in_time_and_in_what_it_returns(monkeypatch):
    workers = _workers.Workers(max_seconds=0.5)
    endless = _workers.Job(partial(_jobs.make, _designs.Design(**ENDLESS), ".png"))
    assert "took over 0.5 s" in workers.run(endless)[0]["error"]
    workers.close()
    monkeypatch.setattr(_jobs, "MAX_RESULT", 10)
    with pytest.raises(_designs.RefusalError, match="patternloom automata evolve star"):
        _jobs.make(_designs.Design(**STAR), ".png")


def test_a_worker_that_died_while_idle_is_replaced():
    workers = _workers.Workers()
    for _ in range(2):
        workers._idle[0][0].kill()
        assert workers.run(_workers.Job(partial(_jobs.make, _designs.Design(**STAR), ".png")))[1]
    workers.close()


def test_long_work_tells_its_progress_and_ends_when_the_page_lets_go(studio):
    """There are more of these than workers, so each must have ended for the next to begin."""
    for _ in range(5):
        connection = studio.send("job", json.dumps({"design": ENDLESS, "suffix": ".png"}))
        response, deadline = connection.getresponse(), time.monotonic() + 30
        while not json.loads(response.readline())["progress"]:
            assert time.monotonic() < deadline
        response.close()
        connection.close()
    assert studio.job(STAR)["data"]


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text(max_size=5),
    lambda inner: (
        st.lists(inner, max_size=2)
        | st.dictionaries(st.sampled_from(["name", "text", "design", "sha256"]), inner)
    ),
    max_leaves=4,
)


@given(st.sampled_from(["MOTIF", "--steps", "--crop", "--palette", "\ud800"]), values, values)
def test_nonsense_is_refused_in_words(studio, label, value, other):
    asked = {"command": "automata evolve", "parameters": {"MOTIF": "star", label: value}}
    tile = {"command": "radix draw", "parameters": {"--zoom": value, "--digits": other}}
    for answer in (
        studio.job(asked),
        studio.job(STAR | {"older": value}),
        studio.job(value),
        studio.job(tile, aid="place", question=other),
    ):
        assert answer.get("done") or answer["error"]
        assert "fault" not in answer.get("error", "")


def test_a_port_that_is_taken_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        said = cli(f"studio --no-browser --port {taken.getsockname()[1]}", status=2).stderr
    assert "cannot be used" in said


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert "'studio' extra" in cli("studio", status=2).stderr
