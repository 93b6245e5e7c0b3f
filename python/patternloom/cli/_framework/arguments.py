"""The values of one run of a command, which know whether they have had any effect."""

import os
from collections.abc import Iterator, Mapping, Set
from pathlib import Path
from typing import Any, NamedTuple

import click

from ...formats._disk import Data
from ...formats._source import InputFile
from ...formats._transaction import Transaction
from .parameters import LEFT_OUT

#: Options that have an effect only on some kinds of file, which the file itself then tells.
BY_CONTENT = frozenset({"encoding", "sheet", "labels"})


class Replayed(NamedTuple):
    """What a replay adds to a command line, as its context's ``obj``."""

    #: What the command chose before, and is to choose again.
    chosen: Mapping[str, Any]
    #: The options that were given to the replay itself.
    given: Set[str]


class Arguments:
    """A command's options and arguments, as attributes.

    To read an option is to use it. One that was given and is never read had no effect, and draws a
    warning. So a command reads each option only where it applies, and tests for one with `has`.
    """

    def __init__(self, ctx: click.Context, transaction: Transaction | None = None) -> None:
        #: The job's files, for a command that writes more than its `outputs`.
        self.transaction = transaction or Transaction()
        #: The values as they were given, and those that were then chosen for any left out.
        self.values, self.chosen = dict(ctx.params), dict[str, Any]()
        files = dict[Path, InputFile]()
        for name, value in ctx.params.items():  # A file that is named twice is still read once.
            if isinstance(value, InputFile):
                self.values[name] = files.setdefault(value.path, value)
        #: The files that are written once the command has succeeded.
        self.outputs = dict[Path, Data]()
        self._options = {p.name: p for p in ctx.command.params if isinstance(p, click.Option)}
        typed = click.core.ParameterSource.COMMANDLINE
        given = {name for name in self.values if ctx.get_parameter_source(name) is typed}
        replayed: Replayed = ctx.obj or Replayed({}, given)
        self._stored, self._given = replayed
        self._used = set[str]()
        self._has_random_seed = self.values.get("seed", 0) is None
        if self._has_random_seed:
            self.values["seed"] = int.from_bytes(os.urandom(8)) % 10**9

    def __getattr__(self, name: str) -> Any:
        if name not in self.values:
            raise AttributeError(name)
        self._used.add(name)
        return self.values[name]

    def pick(self, *names: str) -> dict[str, Any]:
        """Read several as keyword arguments, in the order in which they were typed."""
        return {name: getattr(self, name) for name in self.values if name in names}

    def has(self, *names: str) -> list[str]:
        """Which of some options ask for anything. This does not count as using them."""
        return [name for name in names if name in self.values and self._is_set(name)]

    def pick_set(self, *names: str) -> dict[str, Any]:
        """Read several, and give those that ask for anything as keyword arguments."""
        return {name: value for name, value in self.pick(*names).items() if self._is_set(name)}

    def _is_set(self, name: str) -> bool:
        if (option := self._options.get(name)) and option.is_flag:
            return self.values[name] is not (option.default is True)
        return self.values[name] not in LEFT_OUT

    def resolve(self, name: str, default: Any = None) -> Any:
        """An option's value; or if it was left out, the replayed recipe's, or else a default.

        What is chosen goes into the recipe, so that no later default can change a replay.
        """
        if (value := getattr(self, name)) not in LEFT_OUT:
            return value
        self.chosen[name] = self._stored.get(name, default)
        return self.chosen[name]

    def record(self, **values: object) -> None:
        """Note for the recipe what the library chose or detected for options that were left out."""
        for name, value in values.items():
            if name in self.values and not self._is_set(name):
                self.resolve(name, value)

    def discard(self, *names: str) -> None:
        """Take back the reading of options, since the result shows that they played no part."""
        self._used -= set(names)

    def inputs_given(self) -> Iterator[InputFile]:
        """Every file that the command was given to read."""
        for value in self.values.values():
            for each in value if isinstance(value, tuple) else [value]:
                if isinstance(each, InputFile):
                    yield each

    def unused(self) -> list[str]:
        """The names of the options that were given and had no effect."""
        used = self._used.union(*(f.options_used & BY_CONTENT for f in self.inputs_given()))
        return [name for name in self._options if name in self._given and name not in used]

    def random_seed(self) -> int | None:
        """The seed, if it was chosen at random and then used."""
        return self.values["seed"] if self._has_random_seed and "seed" in self._used else None
