import threading

import pytest

import patternloom as pl
from patternloom._shared import settings
from patternloom._shared.threads import thread_map


def test_tasks_run_at_once_under_the_settings_and_keep_their_order():
    meeting = threading.Barrier(3, timeout=60)

    def work(number):
        meeting.wait()
        return number, *settings.current()[:2]

    with pl.using(threads=6, backend="portable"):
        assert thread_map(work, range(3)) == [(n, "portable", 2) for n in range(3)]


def test_a_failure_stops_the_rest_and_leaves_no_thread():
    begun, threads = [], threading.active_count()

    def work(number):
        begun.append(number)
        raise OSError(number)

    with pl.using(threads=3), pytest.raises(OSError, match=r"^[012]$"):
        thread_map(work, range(1000))
    assert len(begun) <= 3
    assert threading.active_count() == threads


def test_progress_counts_tasks():
    shares = []
    with pl.using(threads=1, progress=shares.append):
        thread_map(str, range(4))
    assert shares == [0.25, 0.5, 0.75, 1]
