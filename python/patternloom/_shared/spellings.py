"""Words that have two spellings. Either is accepted, in arguments, options and their values."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from .errors import Argument, BadTypeError

_P = ParamSpec("_P")
_R = TypeVar("_R")

#: Each other spelling, with the one that the manual uses.
SPELLINGS = {
    "centre": "center",
    "colors": "colours",
    "gray": "grey",
    "max_shafts": "shafts",
    "max_treadles": "treadles",
}
#: Each spelling with its twin, both ways.
TWINS = SPELLINGS | {usual: other for other, usual in SPELLINGS.items()}


def either_spelling(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Let a function take the other spelling of each of its keywords."""
    code = function.__code__
    own = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    others = {TWINS[name]: name for name in own if name in TWINS}

    @functools.wraps(function)
    def respelled(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        for other in others.keys() & kwargs.keys():
            if (name := others[other]) in kwargs:
                raise BadTypeError(other, "is another spelling of ", Argument(name), "; give one")
            kwargs[name] = kwargs.pop(other)
        return function(*args, **kwargs)

    return respelled
