"""Every kernel, paired with its reference twin.

`Kernel` takes both with one parameter list, so the type checker holds them to one signature.
"""

from collections.abc import Callable
from typing import Concatenate, Generic, ParamSpec, TypeVar

from . import _core, _settings, reference

_P = ParamSpec("_P")
_R = TypeVar("_R")


class Kernel(Generic[_P, _R]):
    """A hot loop that runs on the backend in force."""

    def __init__(
        self, twin: Callable[_P, _R], compiled: Callable[Concatenate[_settings.Settings, _P], _R]
    ) -> None:
        self.twin = twin
        self.compiled = compiled

    def __call__(self, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        settings = _settings.current()
        if settings.backend == "reference":
            return self.twin(*args, **kwargs)
        return self.compiled(settings, *args, **kwargs)


random_words = Kernel(reference.random.random_words, _core.random_words)

step = Kernel(reference.automata.step, _core.step)
jump = Kernel(reference.automata.jump, _core.jump)

render = Kernel(reference.repeats.render, _core.render)
kind = Kernel(reference.repeats.kind, _core.kind)
search = Kernel(reference.repeats.search, _core.search)

glider = Kernel(reference.textures.glider, _core.glider)
markov = Kernel(reference.textures.markov, _core.markov)
patchwork = Kernel(reference.textures.patchwork, _core.patchwork)
parities = Kernel(reference.textures.parities, _core.parities)
census = Kernel(reference.textures.census, _core.census)

bsc = Kernel(reference.channels.bsc, _core.bsc)
gaussian = Kernel(reference.channels.gaussian, _core.gaussian)
bursts = Kernel(reference.channels.bursts, _core.bursts)
normal = Kernel(reference.channels.normal, _core.normal)
distance_sums = Kernel(reference.channels.distance_sums, _core.distance_sums)
switch_codes = Kernel(reference.channels.switch_codes, _core.switch_codes)

divide = Kernel(reference.radix.divide, _core.divide)
label_cycles = Kernel(reference.radix.label_cycles, _core.label_cycles)
survey = Kernel(reference.radix.survey, _core.survey)

grow = Kernel(reference.growth.grow, _core.grow)
