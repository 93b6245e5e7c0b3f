"""What an option says of itself beyond what parsing needs.

Shell completion, the manual's reference and the studio's controls are all made from this.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import click


class Span(NamedTuple):
    """The values that are worth trying. The library takes more, and refuses what it cannot do."""

    low: float
    high: float
    step: float
    #: Whether the steps are in the value's logarithm.
    is_log: bool = False


class Sliding(click.ParamType):  # type: ignore[type-arg]  # Older clicks take no argument.
    """A kind of number, with its span."""

    def __init__(self, kind: Any, span: Span) -> None:
        self._kind, self.name, self.span = kind, kind.name, span

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """Read it as its kind does."""
        return self._kind.convert(value, param, ctx)


def whole(low: int, high: int, kind: Any = click.INT) -> Sliding:
    """A whole number that is usually within these bounds."""
    return Sliding(kind, Span(low, high, 1))


def real(low: float, high: float, step: float = 0.01) -> Sliding:
    """A real number that is usually within these bounds."""
    return Sliding(click.FLOAT, Span(low, high, step))


def magnitude(low: float, high: float, kind: Any = click.FLOAT) -> Sliding:
    """A positive number that ranges over powers of ten."""
    return Sliding(kind, Span(low, high, 0.02, is_log=True))


def among(names: Iterable[str]) -> Callable[[click.Context, click.Parameter, str], list[str]]:
    """The `shell_complete` of an option that takes these names, and other things too."""
    return lambda _ctx, _param, begun: [name for name in names if name.startswith(begun)]
