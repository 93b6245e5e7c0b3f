"""Whole jobs: from the start of a process to the finished file."""

import compileall
import os
import subprocess
import sys
import tempfile
from functools import partial
from itertools import count
from pathlib import Path

import cv2
import numpy as np

import patternloom as pl
from harness import Job, Row, noise

FOLDER = tempfile.TemporaryDirectory()
PEERS = Path(__file__).with_name("peers")
COMMAND = Path(sys.executable).with_name("patternloom")
NUMBERS = count()

# An installer compiles the modules, as it did the peers'. A checkout may never have done so.
compileall.compile_dir(Path(pl.__file__).parent, quiet=1)


def fresh(suffix=""):
    """A path that no run has used, since replacing a file takes longer than writing a new one."""
    return Path(FOLDER.name, f"{next(NUMBERS)}{suffix}")


def run(*words):
    subprocess.run(list(map(str, words)), check=True, capture_output=True)


def writing(suffix, words):
    """A call that runs the command which `words` gives for a new path, and returns that path."""

    def call():
        run(*words(path := fresh(suffix)))
        return path

    return call


def scene(rows, cols):
    """A colour picture with detail at every scale, as a photograph has."""
    rng, total = np.random.default_rng(0), np.zeros((rows, cols, 3), np.float32)
    for octave in range(1, 11):
        shape = (rows >> octave) + 2, (cols >> octave) + 2
        layer = rng.normal(0, 1, (*shape, 1)) + rng.normal(0, 0.4, (*shape, 3))
        total += 1.4**octave * cv2.resize(layer.astype(np.float32), (cols, rows))
    return np.clip(128 + 1.5 * total, 0, 255).astype(np.uint8)


def photo(rows):
    cv2.imwrite(str(source := fresh(".jpg")), scene(rows, rows * 4 // 3))
    options = ["channels", "gaussian", source, "--sigma=10", "--seed=1", "-o"]

    def same(*paths):
        sent = pl.load_picture(source)
        ours, theirs = (pl.channels.psnr(sent, pl.load_picture(path)) for path in paths)
        return (
            abs(ours - theirs) < 0.05 and paths[0].stat().st_size <= 1.2 * paths[1].stat().st_size
        )

    peer = writing(".png", lambda path: [sys.executable, PEERS / "photo.py", source, path])
    return Job(writing(".png", lambda path: [COMMAND, *options, path]), peer, same)


def stimulus_set(threads, files):
    alphas, each = (0.3, 0.6, 0.9), files // 3
    options = ["stimuli", "set", *(f"alpha={alpha}" for alpha in alphas), f"--count={each}"]
    script = [sys.executable, PEERS / "stimulus_set.py"]

    def same(*folders):
        def alpha(folder):  # In the top strips of the last texture.
            names = (f"{number:06}.png" for number in range(2 * each, files, 4))
            strips = [pl.load_picture(folder / name)[64:192:8, ::8] // 255 for name in names]
            return pl.textures.statistics(strips).alpha.mean()

        return all(
            abs(alpha(f) - 0.9) < 0.01 and len(list(f.iterdir())) == files + 1 for f in folders
        )

    ours = writing("", lambda path: [COMMAND, *options, "--ground=random", "--seed=1", "-o", path])
    return Job(ours, writing("", lambda path: [*script, path, each, threads, *alphas]), same)


def rle(side):
    pl.save(source := fresh(".rle"), pl.automata.Pattern(soup := noise(side, 2), rule="life"))

    def ours():
        pl.save(path := fresh(".rle"), pl.load_pattern(source))
        return path

    def same(*paths):
        return all(np.array_equal(pl.load_grid(path), soup) for path in paths)

    return Job(
        ours,
        writing(".rle", lambda path: ["bgolly", "-q", "-q", "-m", 0, "-o", path, source]),
        same,
    )


def quick_life(source, steps, *more):
    return ["bgolly", "-q", "-q", "-a", "QuickLife", "-m", steps, *more, source]


def same_cells(source, steps, cells):
    run(*quick_life(source, steps, "-o", path := fresh(".rle")))
    theirs = pl.load_pattern(path).advance(0)
    return np.array_equal(cells.live() - cells.origin, theirs.live() - theirs.origin)


def plane(steps, side):
    pl.save(source := fresh(".rle"), soup := pl.automata.Pattern(noise(side, 2), rule="life"))
    return Job(
        lambda: soup.advance(steps),
        lambda: run(*quick_life(source, steps)),
        lambda ours, _: same_cells(source, steps, ours),
        overhead=lambda: run(*quick_life(source, 0)),
    )


def acorn(steps):
    (source := fresh(".rle")).write_text("x = 7, y = 3, rule = B3/S23\nbo$3bo$2o2b3o!\n")
    return Job(
        writing(
            ".rle", lambda path: [COMMAND, "automata", "run", source, "--steps", steps, "-o", path]
        ),
        writing(".rle", lambda path: quick_life(source, steps, "-o", path)),
        lambda ours, _: same_cells(source, steps, pl.load_pattern(ours).advance(0)),
    )


def hashlife(name, steps):
    """From an empty cache to the population. Golly's time to start and to read is taken off."""
    source = Path("/usr/share/golly/Patterns/Life", name)
    pattern, command = pl.load_pattern(source), ["bgolly", "-a", "HashLife", "-i", steps]

    def golly(last):
        words = map(str, [*command, "-m", last, source])
        printed = subprocess.run(list(words), check=True, capture_output=True, text=True).stdout
        return int(printed.split()[-1].replace(",", ""))

    return Job(
        lambda: pattern.advance(steps).population, lambda: golly(steps), overhead=lambda: golly(0)
    )


def plot(nodes):
    """From a tree in memory to an ordered plot. The peer gets its branches as they are."""
    import vpype
    import vpype_cli

    tree = pl.growth.grow(nodes, rng=1)
    zoom = 96 / 25.4 * 800 / np.ptp(tree.points[:, 0])

    def ours():
        pl.save(path := fresh(".svg"), pl.lay_out(tree, pens=1, width_mm=800, margin_mm=0))
        return path

    def peer():
        lines = vpype.LineCollection([zoom * line.view(complex)[:, 0] for line in tree.polylines()])
        steps = f"linemerge linesort write {(path := fresh('.svg'))}"
        vpype_cli.execute(steps, vpype.Document(lines))
        return path

    def same(*paths):
        ours, theirs = (vpype.read_multilayer_svg(str(path), 1, crop=False) for path in paths)
        is_whole = abs(ours.length() / theirs.length() - 1) < 0.03
        return is_whole and ours.pen_up_length() <= theirs.pen_up_length()

    return Job(ours, peer, same)


GOLLY = "`bgolly` QuickLife"
PLANE = "Life on the plane, 1000² soup, {:,} steps, in Python"
SET = "`stimuli set`, 1,500 files of 512²"
ROWS = [
    Row(
        "photo",
        "`channels gaussian`, 12-megapixel JPEG to PNG",
        "OpenCV script",
        1.8,
        3,
        3000,
        photo,
    ),
    Row("set", SET, "NumPy and OpenCV script", 4, 10, 1500, partial(stimulus_set, 1)),
    Row(
        "set-pool",
        SET,
        "The same, with a pool of threads",
        4,
        10,
        1500,
        partial(stimulus_set, os.cpu_count()),
    ),
    Row("rle", "Load and save a 2048² soup, in Python", "`bgolly -m 0`", 2, 6, 2048, rle),
    *(
        Row(
            name,
            PLANE.format(steps),
            f"{GOLLY}, less its reading",
            2,
            10,
            1000,
            partial(plane, steps),
        )
        for name, steps in (("plane", 1000), ("plane-long", 10_000))
    ),
    Row("acorn", "`automata run`, the acorn, 10⁶ steps", GOLLY, 1, None, 10**6, acorn),
    Row(
        "breeder",
        "Gosper's breeder, 2²⁰ steps, in Python",
        "`bgolly` HashLife, less its reading",
        None,
        None,
        2**20,
        partial(hashlife, "Breeders/breeder.lif"),
    ),
    Row(
        "plot",
        "A tree of 10⁵ nodes to an ordered SVG plot, in Python",
        "vpype `linemerge linesort`",
        None,
        None,
        10**5,
        plot,
    ),
]
