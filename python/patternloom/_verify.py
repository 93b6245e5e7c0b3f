"""Cross-checking the kernels on the machine at hand.

Each case runs small against the reference, and large enough for threads against the portable
backend on one thread, since the reference would take minutes at that size.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import automata, channels, growth, radix, repeats, stimuli, textures
from ._render.polylines import route_segments
from ._shared.settings import backends, using
from .automata import _quadtree

SMALL, LARGE = (5, 521), (1500, 4099)
Shape = tuple[int, int]
_TWO_GROUPS = dict.fromkeys(["AB_1_1", "AC_1_1"], (0.5, 0.25, 0.25))


def _noise(shape: tuple[int, ...], levels: int) -> Any:
    return np.random.default_rng(0).integers(
        0, levels, shape, np.uint8 if levels <= 256 else np.uint16
    )


def _evolve(shape: Shape, steps: int, *rules: str) -> list[Any]:
    """One grid and a batch of small ones, under each rule and boundary."""
    batch = (12, 3, 4) if shape == SMALL else (3000, 20, 21)
    return [
        automata.evolve(
            _noise(size, automata.Rule.parse(rule).levels), steps, rule=rule, boundary=edge
        )
        for rule in rules
        for size, edge in [(shape, "fixed"), (shape, "wrap"), (batch, "wrap"), (batch, "reflect")]
    ]


def _step(shape: Shape) -> list[Any]:
    steps, rules = (
        2 if shape == SMALL else 20,
        ["B3/S23", "B36/S125", "B2/S013V", "B3/S2-i34q", "345/2/4"],
    )
    counts = automata.population(_noise(shape, 2), steps, rule="life", boundary="wrap")
    survey = automata.population(_noise((5, 6), 2), steps, rule=rules * 4)
    return [*_evolve(shape, steps, *rules), counts, survey]


def _elementary(shape: Shape) -> list[Any]:
    rows = _noise((shape[0] + 20, 30), 2)
    return [
        automata.elementary(_noise(shape[1:], 2), shape[0], rule=110),
        automata.elementary(rows, 9, rule=3**80, radius=3, history=False),
        automata.elementary(rows, 9, rule=range(len(rows)), radius=2, history=False),
        automata.elementary(_noise(shape, 3), 3, rule=777, levels=3, totalistic=True),
    ]


def _glider(shape: Shape) -> list[Any]:
    return [
        textures.glider(
            shape,
            name,
            levels=levels,
            weights=(1, 2, -1) if levels > 2 else None,
            strength=strength,
            rng=1,
        )
        for name in ("zigzag", "corner", "cross")
        for levels, strength in ((2, 0.9), (3, 1), (3, 0.9), (7, 0.9), (19, 1))
    ]


def _bsc(shape: Shape) -> list[Any]:
    return [
        channels.bsc(_noise(shape, 256), 0.1, rng=1),
        channels.bsc(_noise(shape, 256), 0.01, rng=1),
        channels.bsc(_noise(shape, 4096), 0.003, bits=12, code="gray", rng=1),
        channels.bsc(_noise((*shape, 2), 256), 0.1, alpha=True, rng=1),
    ]


def _gaussian(shape: Shape) -> list[Any]:
    return [channels.gaussian(_noise(shape, n), n / 25, rng=1) for n in (256, 65536)]


def _system() -> radix.NumberSystem:
    return radix.NumberSystem("2+i", ["-i", 0, 1, "1+i", "i"])


def _grow(shape: Shape) -> list[Any]:
    tree = growth.grow(250 if shape == SMALL else 20_000, rng=1)
    return [tree.points, tree.parents, tree.finished]


def _link(shape: Shape) -> list[Any]:
    width = 16 if shape == SMALL else 150
    return [growth.grow(None, outline="circle", width=width, loops=True, framed=True, rng=1).links]


def _route(shape: Shape) -> list[Any]:
    count, side = (60, 9) if shape == SMALL else (20_000, 256)
    return list(route_segments(_noise((count, 4), side).astype(float)))


def _search(shape: Shape) -> list[Any]:
    tries = 12 if shape == SMALL else 50_000
    return [
        str(repeats.search(20, tries=tries, kind="stripes", max_float=6, rng=1)),
        str(repeats.search(66, tries=tries // 12, count=2, invert=True, rng=1)),
    ]


def _kind(shape: Shape) -> list[Any]:
    shifts = (r for row in _noise((4, 24), 2) for r in repeats.Repeat(row, 0).all_shifts())
    return [[each.kind(4), each.kind(8), each.twin().kind(4)] for each in shifts]


def _patchwork(shape: Shape) -> list[Any]:
    choices = _noise((min(shape[0], 50), 99), 2)
    return [textures.from_rule_map(choices, ["cross", "foot"], 2, rng=1)]


def _bursts(shape: Shape) -> list[Any]:
    picture = _noise((shape[0], shape[1] // 4), 32)
    return [channels.bursts(picture, length=30, gap=300, p_gap=0.01, bits=5, rng=1)]


def _distance_sums(shape: Shape) -> list[Any]:
    bits = 7 if shape == SMALL else 11
    return [channels.error_polynomial("gray", bits=bits, metric=m) for m in ("mse", "mae")]


def _switch_codes(shape: Shape) -> list[Any]:
    bits = 4 if shape == SMALL else 7
    palette = _noise((1 << bits, 3), 256)
    return [channels.search_code(0.01, bits=bits, palette=palette, tries=5, rng=1)]


def _divide(shape: Shape) -> list[Any]:
    real = (_noise((shape[0] // 5, shape[1]), 65536).astype(np.int64) - 30_000) << 44
    digits, quotients = _system().expand_array(real, real[:, ::-1] + 1, length=3)
    return [digits, *quotients]


def _plane(shape: Shape) -> list[Any]:
    soup, steps = _noise((min(shape[0], 150), 150), 2), 4 if shape == SMALL else 200
    rules = ("life", "highlife", "B3/S2-i34q")
    return [automata.evolve(soup, steps, rule=rule, boundary="grow") for rule in rules]


def _hashlife(shape: Shape) -> list[Any]:
    side, steps = (12, 37) if shape == SMALL else (60, 1001)
    tree = _quadtree.from_tiles(automata.Pattern(_noise((side, side), 2), origin=(-7, 27))._tiles())
    rules = map(automata.Rule.parse, ("life", "highlife", "B3/S2-i34q"))
    later = filter(None, (_quadtree.advance(tree, rule, steps) for rule in rules))
    return [table for leaves, levels in later for table in (leaves, *levels)]


def _markov(shape: Shape) -> list[Any]:
    return [
        textures.maxent(shape, beta_h=0.3, theta_tl=0.2, rng=1),
        textures.maxent(shape, theta_bl=0.4, rng=1),
    ]


def _error_sum(shape: Shape) -> list[Any]:
    pictures = (_noise((*shape, 2), levels) for levels in (256, 65536))
    return [
        measure(picture, picture[::-1], alpha=alpha)
        for picture in pictures
        for measure, alpha in ((channels.mse, False), (channels.mae, True))
    ]


def _rle_round_trip(shape: Shape) -> list[Any]:
    text = automata.Pattern(_noise(shape, 5) == 0).to_rle()
    return [text, automata.Pattern.from_rle(text).cells]


#: For each kernel, public calls that reach it.
CASES: dict[str, Callable[[Shape], list[Any]]] = {
    "random_words": lambda shape: [channels.harper_code(9, rng=1)],
    "paint": lambda shape: [stimuli.render(_noise(shape, 3), scale=2, bits=b) for b in (8, 16)],
    "step": _step,
    "step_larger": lambda shape: _evolve(
        shape, 2, "R2,C3,M1,S5..9,B6..8,NM", "R3,C0,M0,S8..14,B9..12,NN"
    ),
    "step_tree": lambda shape: _evolve(shape, 3, "WireWorld"),
    "plane": _plane,
    "hashlife": _hashlife,
    "elementary": _elementary,
    "additive": lambda shape: [
        automata.additive(_noise(size, 3), 10, boundary=edge)
        for size in (shape, (20, 3, 4))
        for edge in ("fixed", "wrap", "reflect")
    ],
    "jump": lambda shape: _evolve(shape, 2**60 + 5, "parity", "moore-parity"),
    "render": lambda shape: [repeats.Repeat(_noise((1, 50), 2)[0], 21, invert=True).render(shape)],
    "kind": _kind,
    "search": _search,
    "glider": _glider,
    "markov": _markov,
    "conditional": lambda shape: [textures.from_groups(shape, _TWO_GROUPS, count=2, rng=1)],
    "mix": lambda shape: [
        textures.mix(_noise(shape, n), sweeps=1, levels=n, rng=1) for n in (2, 3)
    ],
    "patchwork": _patchwork,
    "matrix_products": lambda shape: [textures.matrix_product((9, 3 * shape[1]), rng=1)],
    "parities": lambda shape: [textures.statistics(_noise(shape, 2))],
    "census": lambda shape: [textures.census(_noise(shape, 3), (2, 3), levels=3)],
    "spiral": lambda shape: [stimuli.Spiral(diameter=0.5 if shape == SMALL else 9).frames(10)],
    "bsc": _bsc,
    "gaussian": _gaussian,
    "bursts": _bursts,
    "normal": lambda shape: [channels.gaussian_float(np.zeros((shape[0], 500)), 1, rng=1)],
    "error_sum": _error_sum,
    "distance_sums": _distance_sums,
    "switch_codes": _switch_codes,
    "divide": _divide,
    "label_cycles": lambda _: [list(map(str, radix.NumberSystem("1+i", [0, 9]).cycles()))],
    "survey": lambda shape: [_system().depth(shape, center=center) for center in (0, 10**20)],
    "grow": _grow,
    "link": _link,
    "route": _route,
    "decode_rle": _rle_round_trip,
    "encode_rle": _rle_round_trip,
}


def verify() -> dict[str, list[str]]:
    """Check every kernel against its reference twin on this machine. It takes some seconds.

    Returns
    -------
    dict
        For each kernel, the backends and thread counts on which it is wrong, such as ``"avx2/3"``.
        Every list is empty if all is well.
    """
    found: dict[str, list[str]] = {}
    for kernel, case in CASES.items():
        failures = found[kernel] = []
        for shape, baseline, threads in ((SMALL, "reference", 1), (LARGE, "portable", 3)):
            with using(backend=baseline, threads=1):
                expected = case(shape)
            for backend in backends()[1:]:
                with using(backend=backend, threads=threads):
                    if not all(map(np.array_equal, case(shape), expected)):
                        failures.append(f"{backend}/{threads}")
    return found
