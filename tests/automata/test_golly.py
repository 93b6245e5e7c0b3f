"""Golly as outside truth."""

import base64
import gzip
import re
import subprocess
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom.automata import Pattern, Rule
from patternloom.automata._rules import hensel
from support import program, soup

COLLECTION = Path("/usr/share/golly/Patterns")
RULES = ["parity", "moore-parity", "life", "B36/S23", "B2/S", "B3678/S34678", "B2/S013V"]
RULES += ["B3/S2-i34q", "B2ci3ai4c8/S02ae3eijkq4iz5ar6i7e", "B2/S34H", "B245/S3H"]
#: Rules that are unlike their own mirror images, on eight, six and four neighbours.
MAPS = [
    "MAP" + base64.b64encode(b"\x17" + soup(n - 1, 256).tobytes()).decode() for n in (64, 16, 4)
]
# Golly 3.3 disagrees with itself on the order of six. Its Generations has them in reading order.
RULES += MAPS[::2]
GENERATIONS = ["345/2/4", "/2/3", "012345/2/25", "12/24/5H", "01/2/3V", "2-a3/2e3/7", "23/2/200"]
LARGER = ["R5,C0,M1,S34..58,B34..45,NM", "R2,C5,M0,S4..9,B5..8,NN", "R4,C3,M1,S15..40,B17..30,NC"]
LARGER += ["R9,C0,M0,S60..250,B150..185,NM", "2,7,9,6,12"]
ALGORITHMS = dict.fromkeys([*GENERATIONS, *(f"{code}/4" for code in MAPS)], "Generations")
ALGORITHMS |= dict.fromkeys(LARGER, "Larger than Life")


def golly(source, steps, algorithm="QuickLife", rules="."):
    """The cells, cropped, read with no help from our own reader."""
    Path("out.rle").unlink(missing_ok=True)
    command = [program("bgolly"), "-q", "-q", "-a", algorithm, "-s", f"{rules}/", "-m", str(steps)]
    subprocess.run(
        [*command, "-o", "out.rle", source], check=True, capture_output=True, timeout=100
    )
    header, body = re.search(r"^(x = .*)\n([^!]*)", Path("out.rle").read_text(), re.M).groups()
    cols, rows = map(int, re.findall(r"\d+", header)[:2])
    cells, row, col = np.zeros((rows, cols), np.uint8), 0, 0
    for count, high, tag in re.findall(r"(\d*)([p-y]?)([bo$.A-X])", body):
        if tag == "$":
            row, col = row + int(count or 1), 0
        else:
            state = {"b": 0, ".": 0, "o": 1}.get(tag, ord(tag) - 64 + 24 * (ord(high or "o") - 111))
            cells[row, col : (col := col + int(count or 1))] = state
    return cells


def cropped(cells):
    rows, cols = np.flatnonzero(cells.any(axis=1)), np.flatnonzero(cells.any(axis=0))
    return cells[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1] if len(rows) else cells[:0, :0]


@pytest.mark.parametrize("boundary", ["fixed", "wrap", "grow"])
@pytest.mark.parametrize("rule", RULES)
def test_golly_reads_our_file_and_agrees(rule, boundary):
    world = {} if boundary == "grow" else {"bounds": (30, 75), "origin": (1, 4)}
    pattern = Pattern(soup((23, 68)), rule=rule, boundary=boundary, title="Soup", **world)
    pl.save("in.rle", pattern)
    assert np.array_equal(golly("in.rle", 37), cropped(pattern.evolve(37)))


def living_soup(shape, levels):
    return np.where(soup(shape, 4, 1) == 0, soup(shape, levels, 2), soup(shape)).astype(np.uint8)


@pytest.mark.parametrize("boundary", ["fixed", "wrap", "grow"])
@pytest.mark.parametrize("rule", [*ALGORITHMS, "WireWorld"])
def test_rules_of_more_states_or_a_wider_range(rule, boundary):
    world = {} if boundary == "grow" else {"bounds": (41, 75), "origin": (1, 4)}
    cells = living_soup((38, 68), Rule.parse(rule).levels)
    pl.save("in.rle", pattern := Pattern(cells, rule=rule, boundary=boundary, **world))
    expected = golly("in.rle", 19, ALGORITHMS.get(rule, "RuleLoader"), COLLECTION.parent / "Rules")
    assert expected.size > 100
    assert np.array_equal(expected, cropped(pattern.evolve(19)))
    assert np.array_equal(expected, pattern.advance(19).cells)
    assert np.array_equal(expected, cropped(pl.load_pattern("out.rle", rule=rule).cells))


@pytest.mark.parametrize("suffix", ["", ":T14,12", ":P14,12"])
@pytest.mark.parametrize("rule", ["B03/S23", "B0123478/S01234678", "B013/S2V", "B02a/S1e2"])
@pytest.mark.parametrize(("first", "steps"), [(0, 4), (0, 5), (1, 1), (3, 4)])
def test_b0_is_run_as_golly_does_on_request_and_on_the_plane(rule, suffix, first, steps):
    head = f"#CXRLE Pos=-2,-1 Gen={first}\nx = 4, y = 3, rule = {rule}{suffix}\n"
    Path("in.rle").write_text(head + "bo$2b2o$3o!")
    expected, pattern = golly("in.rle", first + steps), pl.load_pattern("in.rle", b0="golly")
    assert np.array_equal(cropped(pattern.advance(steps).cells), expected)
    assert np.array_equal(cropped(pl.automata.evolve(pattern, steps)), expected)
    assert np.array_equal(cropped(list(pl.automata.generations(pattern, steps))[-1]), expected)
    assert pl.automata.population(pattern, steps)[-1] == expected.sum()
    assert pattern.advance(1).advance(steps - 1) == pattern.advance(steps)


def assert_file_runs_as_in_golly(path, steps=4):
    rule = pl.load_rule(path)
    pattern = Pattern(living_soup((60, 60), rule.levels), rule=rule, boundary="wrap")
    with warnings.catch_warnings(action="ignore"):
        pl.save("in.rle", pattern)
    expected = golly("in.rle", steps, "RuleLoader", path.parent)
    assert np.array_equal(expected, cropped(pattern.evolve(steps))), path
    return not np.array_equal(expected, pattern.cells)


def test_every_rule_file_of_golly():
    program("bgolly")
    paths = sorted((COLLECTION.parent / "Rules").glob("*.rule"))
    runnable = [path for path in paths if re.search(rb"(?m)^@T(ABLE|REE)", path.read_bytes())]
    assert sum(map(assert_file_runs_as_in_golly, runnable)) > 40


SYMMETRIES = {
    ("vonNeumann", 4): "none rotate4 rotate4reflect reflect_horizontal permute",
    ("Moore", 8): "none rotate4 rotate8 rotate4reflect rotate8reflect reflect_horizontal permute",
    ("hexagonal", 6): "none rotate2 rotate3 rotate6 rotate6reflect permute",
    ("oneDimensional", 2): "none reflect permute",
}


@pytest.mark.parametrize(
    ("shape", "count", "symmetry"),
    [(*key, symmetry) for key, names in SYMMETRIES.items() for symmetry in names.split()],
)
def test_every_symmetry_of_a_table_with_bound_and_free_variables(shape, count, symmetry):
    rng = np.random.default_rng(count)
    lines = [f"n_states:3\nneighborhood:{shape}\nsymmetries:{symmetry}\nvar a={{1,2}}"]
    lines += (f"var f{k}={{0,a}}\nvar g{k}={{0,1}}" for k in range(count + 1))
    for _ in range(12):
        inputs = [rng.choice(["0", "1", "a", f"f{k}", f"f{k}", f"g{k}"]) for k in range(count + 1)]
        inputs[rng.integers(count + 1)] = "a"
        lines.append(",".join([*inputs, rng.choice(["0", "1", "2", "a"])]) + " # a comment")
    Path("Made.rule").write_text("@RULE Made\n@TABLE\n" + "\n".join(lines) + "\n")
    assert assert_file_runs_as_in_golly(Path("Made.rule").absolute())


@pytest.mark.parametrize(
    "spelling",
    ["S23", "23/B3", "B3/23", "S23/3", "3/S23", "B3/S23:T0,0", "B3/S23:T", "B3/S23:T20,20+0"],
)
def test_odd_spellings_mean_what_they_do_in_golly(spelling):
    Path("in.rle").write_text(f"x = 3, y = 3, rule = {spelling}\nbo$2bo$3o!")
    golly("in.rle", 0)
    ours, theirs = pl.load_pattern("in.rle"), pl.load_pattern("out.rle")
    assert (ours.rule, ours.bounds) == (theirs.rule, theirs.bounds)


@pytest.mark.parametrize("count", range(1, 8))
def test_every_letter_means_what_it_does_in_golly(count):
    cells = (soup((90, 90), 8) < count).view(np.uint8)
    for letter in hensel.letters(count):
        pl.save("in.rle", pattern := Pattern(cells, rule=f"B/S{count}{letter}"))
        assert np.array_equal(golly("in.rle", 1), pattern.advance(1).cells), letter


def test_a_macrocell_file_has_the_same_cells_in_the_same_place():
    pl.save("in.rle", pattern := Pattern(soup((40, 70)), rule="highlife", origin=(-9, 33)))
    subprocess.run(
        [program("bgolly"), "-a", "HashLife", "-m", "0", "-o", "a.mc", "in.rle"], check=True
    )
    assert pl.load_pattern("a.mc") == pattern


def test_golly_reads_our_plaintext():
    pl.save("in.cells", soup((9, 80)))
    assert np.array_equal(golly("in.cells", 0), soup((9, 80)))


def test_a_pattern_with_no_position_is_centred_as_golly_does_it():
    for size in ("7,6", "8,7"):
        Path("in.rle").write_text(f"x = 3, y = 2, rule = B1357/S1357:P{size}\n2o$obo!\n")
        assert np.array_equal(golly("in.rle", 5), cropped(pl.load_pattern("in.rle").evolve(5)))


def collection():
    """Each of Golly's own files that we can run, and how many files there are."""
    program("bgolly")
    if not COLLECTION.is_dir():
        pytest.skip("Golly's patterns are not installed")
    paths = sorted(
        p for p in COLLECTION.rglob("*") if p.suffix in (".rle", ".mc", ".lif", ".mcl", ".gz")
    )
    found = {}
    for path in paths:
        with suppress(pl.FileFormatError, pl.ArgumentError):
            (pattern := pl.load_pattern(path)).advance(0)
            found[path] = pattern
    return found, len(paths)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:cells of state 6", "ignore:.* has B0")
def test_the_collection_runs_as_it_does_in_golly():
    found, total = collection()
    assert len(found) > total / 2
    for path, pattern in found.items():
        data = gzip.decompress(raw) if (raw := path.read_bytes())[:2] == b"\x1f\x8b" else raw
        # QuickLife reads neither extra states nor macrocell files, and turns B0 over.
        if re.search(rb"History|Super|\[M2\]", data) or not pattern._rule()._fits_tiles:
            continue
        command = [program("bgolly"), "-q", "-q", "-a", "QuickLife", "-m", "30", "-o", "out.rle"]
        subprocess.run([*command, path], check=True, capture_output=True, timeout=100)
        ours, theirs = pattern.advance(30).live(), pl.load_pattern("out.rle").live()
        assert np.array_equal(ours - ours[:1], theirs - theirs[:1]), path
