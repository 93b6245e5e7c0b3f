import threading

import pytest

import patternloom as pl
from patternloom._shared.settings import current
from support import python, soup


def test_choices_nest_and_are_undone():
    before = current()
    with pl.using(backend="reference"), pl.using(threads=7):
        assert current()[:2] == ("reference", 7)
    assert current() == before


def test_a_new_thread_does_not_inherit():
    seen = []
    with pl.using(backend="reference"):
        thread = threading.Thread(target=lambda: seen.append(current().backend))
        thread.start()
        thread.join()
    assert seen == [current().backend]


def test_the_environment_sets_defaults(monkeypatch):
    monkeypatch.setenv("PATTERNLOOM_BACKEND", "portable")
    monkeypatch.setenv("PATTERNLOOM_THREADS", "3")
    assert current()[:2] == ("portable", 3)


@pytest.mark.parametrize("name", ["PATTERNLOOM_BACKEND", "PATTERNLOOM_THREADS"])
def test_a_bad_default_names_its_variable(monkeypatch, name):
    monkeypatch.setenv(name, "many")
    with pytest.raises(ValueError, match=name):
        pl.textures.glider(4)


@pytest.mark.parametrize("choice", [{"backend": "gpu"}, {"threads": 0}, {"progress": 1}])
def test_a_bad_choice_is_named(choice):
    with pytest.raises((TypeError, ValueError), match=next(iter(choice))), pl.using(**choice):
        pass


def test_progress_is_reported_and_can_stop_the_call():
    shares = []

    def watch(share):
        shares.append(share)
        if len(shares) == 3:
            raise TimeoutError

    with pl.using(progress=watch), pytest.raises(TimeoutError):
        pl.automata.evolve(soup((500, 500)), 10**9, rule="life")
    assert 0 < shares[1] < shares[2] < 1


def test_importing_loads_no_heavy_library():
    source = """
        import sys
        for name in pl.__all__:
            if not name.startswith(("load_", "save", "lazy", "replay")):
                getattr(pl, name)
        print({"PIL", "click", "matplotlib", "dask"} & set(sys.modules))
    """
    assert python(source) == "set()"
