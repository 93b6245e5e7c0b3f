"""Cohen's branching growth. Lengths are in units of the longest step, and angles in degrees."""

from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from .._shared.arrays import Floats
from .._shared.records import BiasRecord, Key, NodeArrays, Plan, Position, Purpose, Stage
from .geometry import direction_to, intersects, unit_vector, wrap_angle
from .random import Source

#: The 36 places at which a node samples the density.
RING = [unit_vector(10.0 * k) for k in range(36)]
#: Pieces further than this from a node add nothing to its density.
RADIUS = 6
#: The floor on a squared distance in the density's sum.
MIN_DISTANCE_SQ = 0.0625
#: A node with less than this share of a density limit left is crowded.
MIN_ROOM = 0.1
#: A smaller chance from the gaps counts as none.
MIN_GAP_FACTOR = 0.01
#: The longest link, and the least squared cosine of the angle through which it may turn.
MAX_LINK, MIN_COS_SQ = 4, 0.1


@dataclass
class _Node:
    place: Position
    heading: float
    parent: int = -1
    distance: float = 0  # From its root, along the branches.
    birth: int = 0
    order: int = 0
    successor: int | None = None  # The child that lengthened it.
    is_fork: bool = False
    finished: bool = False

    @property
    def is_tip(self) -> bool:
        return self.successor is None and not self.is_fork


class _Step(NamedTuple):
    heading: float
    length: float
    room: float = 1  # The share of the node's own density limit that is left.


class _Growth:
    def __init__(self, plan: Plan, max_nodes: int) -> None:
        self.plan, self.max_nodes = plan, max_nodes
        self.nodes = [_Node((x, y), heading) for x, y, heading in plan.roots.tolist()]
        # Each piece has a start, an end, and a weight that sits at its end.
        self.pieces = [((a, b), (c, d), weight) for a, b, c, d, weight in plan.walls.tolist()]
        self.pieces += [(node.place, node.place, 0) for node in self.nodes]
        self.size = 0  # The number of nodes when this iteration began.

    def begin_iteration(self) -> None:
        """Record the number of nodes. When a stage begins, every node gets a fresh start."""
        if any(self.size < stage.after <= len(self.nodes) for stage in self.plan.stages):
            for node in self.nodes:
                node.finished = False
        self.size = len(self.nodes)

    def stage(self, node: _Node) -> Stage:
        for stage in reversed(self.plan.stages[1:]):
            dx, dy = node.place[0] - stage.centre[0], node.place[1] - stage.centre[1]
            if stage.after <= self.size and dx * dx + dy * dy <= stage.within * stage.within:
                return stage
        return self.plan.stages[0]

    def gap_factor(self, node: _Node) -> float:
        """The chance that the gaps leave a node to branch: (DB - DBL)/DB · (DD - DDL)/DD.

        Lengths are along the node's segment, which is a chain between forks.
        """
        stage, base, apex = self.stage(node), node, node
        while base.parent >= 0 and (base is node or not base.is_fork):
            base = self.nodes[base.parent]
        while apex.successor is not None and not apex.is_fork:
            apex = self.nodes[apex.successor]
        is_open = apex.is_tip and not apex.finished
        if node.order >= stage.max_order or (stage.open_only and not is_open):
            return 0

        def share(length: float, gap: float) -> float:
            return (length - gap) / length if length > gap else 0

        factor = share(node.distance - base.distance, stage.base_gap)
        factor *= share(apex.distance - node.distance, stage.apex_gap)
        return factor if factor >= MIN_GAP_FACTOR else 0

    def densities(self, at: Position, bias: BiasRecord) -> list[float]:
        """Σ weight/distance² on the ring about a place, lowered along the bias."""
        offsets = ((x - at[0], y - at[1], weight) for _, (x, y), weight in self.pieces)
        near = [(dx, dy, weight) for dx, dy, weight in offsets if dx * dx + dy * dy <= RADIUS**2]
        strength, heading, line = bias
        px, py = (
            strength * part for part in (direction_to(at, line) if line else unit_vector(heading))
        )
        samples = []
        for x, y in RING:
            squares = (((dx - x) * (dx - x) + (dy - y) * (dy - y), w) for dx, dy, w in near)
            # Terms are rounded to multiples of 2⁻³², so that their order cannot matter.
            total = sum(
                round(weight / max(square, MIN_DISTANCE_SQ) * 2**32) for square, weight in squares
            )
            samples.append(total / 2**32 * (1 - (px * x + py * y)))
        return samples

    def guide_factor(self, at: Position) -> float:
        if self.plan.guide is None:
            return 1
        factors, (left, top), pitch = self.plan.guide
        row = min(max(int((top - at[1]) / pitch), 0), factors.shape[0] - 1)
        col = min(max(int((at[0] - left) / pitch), 0), factors.shape[1] - 1)
        return float(factors[row, col])

    def propose(self, node: _Node, turn: float = 0) -> _Step | None:
        """The step that a node would take, or None if it is crowded."""
        stage = self.stage(node)
        field = self.densities(node.place, stage.growth_bias if node.is_tip else stage.branch_bias)
        least, factor = min(field), self.guide_factor(node.place)

        def share(limit: float) -> float:
            return (limit * factor - least) / (limit * factor)

        length = share(stage.density_limit)
        room = length if node.is_tip else share(stage.branch_density_limit)
        if min(length, room) < MIN_ROOM:
            return None

        # GRA is the vertex of the parabola through the lowest sample and its neighbours.
        lowest = field.index(least)
        before, after = field[lowest - 1] - least, field[(lowest + 1) % 36] - least
        offset = 0.5 * (before - after) / (before + after) if before + after > 0 else 0
        downhill, strength = 10 * (lowest + offset), sorted(field)[18] - least

        heading, persistence = node.heading, stage.persistence
        if not node.is_tip:
            heading += (-1 if wrap_angle(downhill - heading) < 0 else 1) * stage.branch_angle
            persistence = stage.branch_persistence
        if strength > 0:
            heading += wrap_angle(downhill - heading) * (strength / (persistence + strength))
        return _Step(heading + stage.wander * turn, length, room)

    def extend(self, parent: int, step: _Step, birth: int, fork: bool, rank: int) -> bool:
        """Take a step, unless it would touch something. A side branch has `rank` 1."""
        node, heading = self.nodes[parent], wrap_angle(step.heading)
        start, (dx, dy) = node.place, unit_vector(heading)
        end = (start[0] + step.length * dx, start[1] + step.length * dy)
        if any(start not in (a, b) and intersects(start, end, a, b) for a, b, _ in self.pieces):
            return False
        if fork:
            node.is_fork = True
        else:
            node.successor = len(self.nodes)
        distance = node.distance + step.length
        self.nodes.append(_Node(end, heading, parent, distance, birth, node.order + rank))
        self.pieces.append((start, end, step.length))
        return True

    def front(self) -> list[int]:
        """The nodes that have a chance to grow or branch, unless they prove crowded."""
        return [
            index
            for index, node in enumerate(self.nodes)
            if not node.finished and (node.is_tip or self.gap_factor(node) > 0)
        ]

    def iterate(self, front: list[int], source: Source) -> None:
        """Probe every node against the same pattern, and then take the steps in order."""
        decisions = []
        for index in front:
            node = self.nodes[index]
            draw, turn = ((word >> 11) / 2**53 for word in source.at(index)[:2])
            if node.is_tip or draw < self.gap_factor(node):
                decisions.append((index, draw, self.propose(node, 2 * turn - 1)))
        for index, draw, step in decisions:
            node = self.nodes[index]
            if len(self.nodes) == self.max_nodes:
                break
            if step is None:
                node.finished = True
            elif node.is_tip or draw < step.room * self.gap_factor(node):
                is_branch = not node.is_tip
                node.finished = not self.extend(index, step, source.item, is_branch, is_branch)

    def make_fan(self, front: list[int], pairs: int, angle: float, birth: int) -> None:
        """Make the fan at the growing tip of each main axis."""
        for index in front:
            node = self.nodes[index]
            if node.is_tip and node.order == 0:
                for k in range(-pairs, pairs + 1):
                    if len(self.nodes) < self.max_nodes:
                        self.extend(index, _Step(node.heading + k * angle, 1), birth, True, k != 0)


def grow(plan: Plan, key: Key, out: NodeArrays) -> int:
    """Grow until `out` is full or nothing can grow, and return the number of nodes."""
    growth, fan = _Growth(plan, len(out.points)), plan.fan
    for iteration in count(1):
        growth.begin_iteration()
        front = growth.front()
        if growth.size == growth.max_nodes or not front:
            break
        if fan is not None and fan.after <= growth.size:
            growth.make_fan(front, fan.pairs, fan.angle, iteration)
            fan = None
        else:
            growth.iterate(front, Source(key, Purpose.GROWTH, iteration))

    alive = {index for index in front if growth.propose(growth.nodes[index]) is not None}
    for index, node in enumerate(growth.nodes):
        out.points[index], out.parents[index] = node.place, node.parent
        out.births[index], out.orders[index] = node.birth, node.order
        out.alive[index] = index in alive
    return growth.size


def link(pieces: Floats, tips: Floats, out: Floats) -> int:
    """Join each tip in turn to the end of a piece, and return the number of links.

    A piece is a start, an end, and whether a link may go there. A tip is a place behind it, and its
    own. The end that it takes has the least distance over the cosine of the turn to it.
    """
    lines = [((a, b), (c, d)) for a, b, c, d, _ in pieces.tolist()]
    ends, reached = [(c, d) for _, _, c, d, is_open in pieces.tolist() if is_open], list[Position]()
    for back_x, back_y, x, y in tips.tolist():
        hx, hy, targets = x - back_x, y - back_y, []
        for end in ends if (x, y) not in reached else ():
            dx, dy = end[0] - x, end[1] - y
            square, along = dx * dx + dy * dy, dx * hx + dy * hy
            is_ahead = along > 0 and along * along > MIN_COS_SQ * square * (hx * hx + hy * hy)
            if square <= MAX_LINK * MAX_LINK and is_ahead:
                targets.append((square * square / (along * along), end))
        for _, end in sorted(targets):
            if not any(
                {(x, y), end}.isdisjoint(ab) and intersects((x, y), end, *ab) for ab in lines
            ):
                out[len(reached)] = x, y, *end
                lines.append(((x, y), end))
                reached.append(end)
                break
    return len(reached)
