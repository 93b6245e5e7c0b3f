"""The parameters of growth. Lengths are in units of the longest step, and angles in degrees."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.errors import BadValueError
from .._shared.records import BiasRecord, Position, Stage

#: No coordinate may be larger, so that steps keep their precision.
MAX_COORDINATE = 1e7
MAX_NODES = 50_000_000
MAX_CHANGES = 256


def check_points(name: str, value: ArrayLike, columns: tuple[int, ...] = (2,)) -> arrays.Floats:
    """Check one point or several, and copy them to rows that no other thread can change."""
    what = "a point (x, y) or a list of points"
    points = np.array(arrays.floats(name, value, (1, 2), what), ndmin=2)
    if points.shape[1] not in columns:
        raise BadValueError(name, f"must be {what}, but its shape is {points.shape}")
    if not np.abs(points).max() <= MAX_COORDINATE:
        raise BadValueError(name, f"must lie within {MAX_COORDINATE:,.0f} units of the origin")
    return points


def _assign(owner: object, **values: object) -> None:
    for name, value in values.items():
        object.__setattr__(owner, name, value)


@dataclass(frozen=True, init=False)
class Bias:
    """A pull on growth or branching.

    The density at each sample is multiplied by ``1 - strength * cos(a)``, where ``a`` is the angle
    between the sample's direction and the pull.

    Parameters
    ----------
    strength : float
        From -1 to 1. A negative strength repels.
    direction : float, optional
        Pull at this angle, anticlockwise from +x. The default is 90, upward.
    toward : array_like, optional
        Pull instead toward a place (x, y), or the nearest point of a boundary: a list of points.
    """

    strength: float
    direction: float | None
    toward: tuple[Position, ...] | None

    def __init__(
        self, strength: float, *, direction: float | None = None, toward: ArrayLike | None = None
    ) -> None:
        _assign(
            self, strength=scalars.real("strength", strength, -1, 1), direction=None, toward=None
        )
        if toward is None:
            angle = 90 if direction is None else direction
            _assign(self, direction=scalars.real("direction", angle, -360, 360))
        elif direction is None:
            _assign(self, toward=tuple(map(tuple, check_points("toward", toward).tolist())))
        else:
            raise BadValueError("`direction` and `toward`", "cannot both be given")


@dataclass(frozen=True, kw_only=True)
class Fan:
    """A symmetric fan of branches, made once at the tip of each main axis.

    Attributes
    ----------
    after : int
        It is made when the pattern has this many nodes.
    pairs : int
        The number of branches on each side of the axis.
    angle : float
        The angle between neighbouring branches.
    """

    after: int = 10
    pairs: int = 2
    angle: float = 35.0

    def __post_init__(self) -> None:
        _assign(
            self,
            after=scalars.integer("after", self.after, 1, MAX_NODES),
            pairs=scalars.integer("pairs", self.pairs, 1, 90),
            angle=scalars.real("angle", self.angle, 1, 179),
        )
        if self.pairs * self.angle >= 180:
            raise BadValueError(
                "`pairs` × `angle`", f"must be under 180, not {self.pairs * self.angle:g}"
            )


@dataclass(frozen=True, init=False)
class Change:
    """Other values for some parameters, from a node count on, near a place, or both.

    Where several changes apply, the last one does, on top of the unchanged `Rules`. When a change
    begins, finished nodes may grow and branch again.

    Parameters
    ----------
    after : int
        It applies once the pattern has this many nodes.
    near, within : (x, y) and float, optional
        It applies only to nodes within this distance of this place.
    **parameters
        Any attributes of `Rules` but `changes` and `fan`.
    """

    after: int
    near: Position | None
    within: float | None
    parameters: tuple[tuple[str, Any], ...]

    def __init__(
        self,
        *,
        after: int = 0,
        near: Position | None = None,
        within: float | None = None,
        **parameters: Any,
    ) -> None:
        if (near is None) != (within is None):
            raise BadValueError("`near` and `within`", "go together: give both or neither")
        for name in parameters:
            scalars.choice("each of `parameters`", name, Stage._fields[3:])
        Rules(**parameters)
        if near is not None:
            x, y = check_points("near", scalars.items("near", near, 2, 2)).ravel().tolist()
            near, within = (x, y), scalars.positive("within", within)
        after = scalars.integer("after", after, 0, MAX_NODES)
        _assign(self, after=after, near=near, within=within, parameters=tuple(parameters.items()))


@dataclass(frozen=True, kw_only=True)
class Rules:
    """How tips grow and nodes branch. Cohen's symbols are in brackets.

    A segment is an unbranched stretch, from a root or fork to the next fork or tip.

    Attributes
    ----------
    density_limit : float
        The density at which tips stop (DGT). It sets the final density of the pattern.
    branch_density_limit : float
        The density at which branching stops (DBT).
    persistence : float
        The weight of a tip's present direction against the gradient (ST).
    branch_persistence : float
        The weight of `branch_angle` against the gradient (STBR).
    branch_angle : float
        The standard angle between a branch and its parent, on the emptier side (BRAS).
    base_gap, apex_gap : float
        The lengths at a segment's base (DBL) and apex (DDL) that bear no branch.
    wander : float
        The largest random turn of a step. It is not in the paper, which has 0.
    max_order : int or None
        The highest branch order; the main axis has order 0.
    open_only : bool
        Only segments that end in a growing tip may branch.
    growth_bias, branch_bias : Bias or None
        The pulls on tips and on new branches.
    changes : sequence of Change
        Parameters that vary with the node count or with place.
    fan : Fan or None
        A special rule that fires once.
    """

    density_limit: float = 5.0
    branch_density_limit: float = 6.0
    persistence: float = 12.0
    branch_persistence: float = 30.0
    branch_angle: float = 45.0
    base_gap: float = 1.0
    apex_gap: float = 1.5
    wander: float = 8.0
    max_order: int | None = None
    open_only: bool = False
    growth_bias: Bias | None = None
    branch_bias: Bias | None = None
    changes: Sequence[Change] = ()
    fan: Fan | None = None

    def __post_init__(self) -> None:
        bounds = {
            (0.01, 100): ("density_limit", "branch_density_limit"),
            (0, 1e9): ("persistence", "branch_persistence", "base_gap", "apex_gap"),
            (0, 180): ("branch_angle", "wander"),
        }
        for (low, high), names in bounds.items():
            _assign(self, **{n: scalars.real(n, getattr(self, n), low, high) for n in names})
        if self.max_order is not None:
            _assign(self, max_order=scalars.integer("max_order", self.max_order, 0, MAX_NODES))
        for name, kind in (("growth_bias", Bias), ("branch_bias", Bias), ("fan", Fan)):
            if getattr(self, name) is not None:
                scalars.instance(name, getattr(self, name), kind)
        changes = scalars.items("changes", self.changes, 0, MAX_CHANGES)
        _assign(
            self,
            open_only=scalars.flag("open_only", self.open_only),
            changes=tuple(scalars.instance("each of `changes`", c, Change) for c in changes),
        )

    def replace(self, **parameters: Any) -> "Rules":
        """A copy of these rules with other values for some attributes.

        Parameters
        ----------
        **parameters
            The new values, under the names of the attributes of `Rules`.

        Returns
        -------
        Rules
            A checked copy with those values.
        """
        return dataclasses.replace(self, **parameters)

    def _stages(self) -> list[Stage]:
        stages = [self._stage(Change())]
        return stages + [self.replace(**dict(c.parameters))._stage(c) for c in self.changes]

    def _stage(self, change: Change) -> Stage:
        def record(bias: Bias | None) -> BiasRecord:
            bias = bias or Bias(0)
            return BiasRecord(bias.strength, bias.direction or 0, list(bias.toward or ()))

        values = {name: getattr(self, name) for name in Stage._fields[3:]}
        values["max_order"] = MAX_NODES if self.max_order is None else self.max_order
        values["growth_bias"] = record(self.growth_bias)
        values["branch_bias"] = record(self.branch_bias)
        return Stage(change.after, change.near or (0, 0), change.within or math.inf, **values)
