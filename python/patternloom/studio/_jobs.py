"""What a worker does: run a design's command, in a folder of its own, and gather what it says."""

import io
import json
import re
import shlex
from contextlib import redirect_stderr, redirect_stdout
from itertools import count
from pathlib import Path
from typing import Any

import click

from .._shared.errors import ExplainedError, InapplicableError
from ..cli import main
from ..cli._framework import parameters as labels
from ..cli._framework import recipes
from ..formats import Recipe, _recipe, load_recipe
from ._definitions import commands, default_value, suffixes
from ._designs import Design, File, RefusalError

#: The bytes of the largest file that is handed back.
MAX_RESULT = 256 << 20
#: A job's answer for JSON, and the bytes of its file.
Result = tuple[dict[str, Any], bytes]


def make(design: Design, suffix: str) -> Result:
    """Make a design's file in the current folder, which is empty."""
    if suffix not in suffixes(commands()[design.command]):
        raise RefusalError(f"'{design.command}' writes no such format.")
    job = _Job()
    name, found = job.run(design, suffix, 0)
    if Path(name).stat().st_size > MAX_RESULT:
        raise RefusalError(
            f"The file is over {MAX_RESULT >> 20} MB; make it with the command: {job.lines[-1]}"
        )
    data = Path(name).read_bytes()
    said = {"commands": job.lines, "messages": job.messages, "found": found, "chosen": job.chosen}
    return {"name": name, **said}, data


class _Job:
    """The commands that lead to one file."""

    def __init__(self) -> None:
        self.lines, self.messages = list[str](), list[str]()
        #: For the design at each depth, the values that its command chose.
        self.chosen = dict[int, dict[str, Any]]()

    def run(self, design: Design, suffix: str, depth: int, name: str = "") -> tuple[str, Any]:
        """Run the command, after any that make its inputs. Give its file's name and its report."""
        command, parameters = commands()[design.command], dict(design.parameters)
        names = {
            label: self._write_input(value, depth)
            for label, value in parameters.items()
            if isinstance(value, File) and not (design.older and _is_stored(value))
        }
        stem = design.command.split()[1]
        name = name or _unique_name(f"{stem}{suffix}")
        while True:
            try:
                if design.older:
                    inputs = [f"--input={each}" for each in names.values()]
                    words, report = (
                        ["replay", self._write_input(design.older, depth), *inputs],
                        False,
                    )
                else:
                    words = command_words(design.command, parameters, names)
                    report = any(param.name == "as_json" for param in command.params)
                found = self._invoke(words, name, report)
                if suffix in (".png", ".svg"):
                    recipe = load_recipe(name)
                    self.chosen[depth] = {each: recipe.parameters[each] for each in recipe.chosen}
                return name, found
            except (click.ClickException, ExplainedError) as error:
                label = _blamed_label(error, command, names)
                if isinstance(error.__cause__, InapplicableError) and label in parameters:
                    del parameters[label]
                    self.messages.append(f"A {suffix} file has no {label}, so that is left out.")
                    if not design.older:
                        continue
                message = getattr(error, "format_message", error.__str__)()
                raise RefusalError(message, label, depth) from None

    def _write_input(self, file: File, depth: int) -> str:
        name = _unique_name(file.name)
        if isinstance(file.content, Design):
            self.run(file.content, ".png", depth + 1, name)
            if Path(name).stat().st_size > _recipe.MAX_EMBEDDED_BYTES:
                problem = "the design is too large to be stored in this file"
                self.messages.append(f"Warning: {problem}; download it from its own view too.")
        else:
            Path(name).write_bytes(file.content)
        return name

    def _invoke(self, words: list[str], output: str, report: bool) -> Any:
        at = words.index("--") if "--" in words else len(words)
        words = [*words[:at], "-o", output, *words[at:]]
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            asked = [*words[:2], *["--json"] * report, *words[2:]]
            main.main(asked, "patternloom", standalone_mode=False)
        said = err.getvalue().splitlines() + ([] if report else out.getvalue().splitlines())
        if not Path(output).exists():
            raise RefusalError(" ".join(said))
        self.lines.append(shlex.join(["patternloom", *words]))
        # The page gives every design a seed, whether or not that has any use for one.
        self.messages += (line for line in said if not line.startswith("Warning: --seed has no"))
        return json.loads(out.getvalue() or "{}") if report else {}


def _is_stored(file: File) -> bool:
    """Whether a recipe holds this input itself."""
    return isinstance(file.content, Design) or len(file.content) <= _recipe.MAX_EMBEDDED_BYTES


def _unique_name(name: str) -> str:
    names = (f"{Path(name).stem}-{n}{Path(name).suffix}" if n > 1 else name for n in count(1))
    return next(each for each in names if not Path(each).exists())


def command_words(command: str, parameters: dict[str, Any], names: dict[str, str]) -> list[str]:
    """A command line as a person would type it, with no option that has its default."""
    known = recipes.recorded(commands()[command])
    given = {
        label: {"name": names[label]} if label in names else value
        for label, value in parameters.items()
        if not (isinstance(known.get(label), click.Option) and value == default_value(known[label]))
    }
    recipe = Recipe(tuple(command.split()), given)
    flags, arguments, _ = recipes.command_line(
        commands()[command], recipe, lambda name, *_: Path(name)
    )
    words = [word for flag in flags for word in ([flag] if "=-" in flag else flag.split("=", 1))]
    if any(argument.startswith("-") for argument in arguments):
        return [*recipe.command, *words, "--", *arguments]
    return [*recipe.command, *arguments, *words]


def _blamed_label(error: Exception, command: click.Command, names: dict[str, str]) -> str | None:
    """The label of the control that a refusal is about."""
    known = recipes.recorded(command)
    if isinstance(error, click.BadParameter) and error.param is not None:
        return labels.label(error.param)
    for label, name in names.items():
        if str(error).startswith(f"{name}: "):
            return label
    by_name = {param.name: label for label, param in known.items()}
    for name in getattr(error.__cause__, "arguments", ())[:1]:
        if option := labels.for_argument(command, name):
            name = option.name
        if name in by_name:
            return by_name[name]
    return next((w for w in re.findall(r"--[a-z-]+|\b[A-Z]+\b", str(error)) if w in known), None)
