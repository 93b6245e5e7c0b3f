"""Words that have two spellings. Either is accepted, in arguments, options and their values."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar

from .errors import Argument, BadTypeError

_P = ParamSpec("_P")
_R = TypeVar("_R")

#: Each alternative spelling, mapped to the one that the manual uses.
SPELLINGS = {
    "centre": "center",
    "colors": "colours",
    "gray": "grey",
    "max_shafts": "shafts",
    "max_treadles": "treadles",
}
#: Each spelling mapped to its alternative, in both directions.
OTHER_SPELLING = SPELLINGS | {usual: other for other, usual in SPELLINGS.items()}


def either_spelling(function: Callable[_P, _R]) -> Callable[_P, _R]:
    """Decorate a function to accept the alternative spelling of each of its keywords."""
    code = function.__code__
    own = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    aliases = {OTHER_SPELLING[name]: name for name in own if name in OTHER_SPELLING}

    @functools.wraps(function)
    def wrapper(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        for other in aliases.keys() & kwargs.keys():
            if (name := aliases[other]) in kwargs:
                raise BadTypeError(other, "is another spelling of ", Argument(name), "; give one")
            kwargs[name] = kwargs.pop(other)
        return function(*args, **kwargs)

    return wrapper
