"""Every kernel, paired with its reference twin.

`Kernel` takes both with one parameter list, so the type checker holds them to one signature.
"""

from collections.abc import Callable
from typing import Concatenate, Generic, ParamSpec, TypeVar

from .. import _core
from .._shared import settings
from ..reference import automata, channels, growth, radix, random, repeats, rle, stimuli, textures
from ..reference import paint as painting
from ..reference import route as routing

_P = ParamSpec("_P")
_R = TypeVar("_R")


class Kernel(Generic[_P, _R]):
    """A hot loop that runs on the backend in force."""

    def __init__(
        self, twin: Callable[_P, _R], compiled: Callable[Concatenate[settings.Settings, _P], _R]
    ) -> None:
        self.twin = twin
        self.compiled = compiled

    def __call__(self, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        current = settings.current()
        if current.backend == "reference":
            return self.twin(*args, **kwargs)
        return self.compiled(current, *args, **kwargs)


random_words = Kernel(random.random_words, _core.random_words)
paint = Kernel(painting.paint, _core.paint)
route = Kernel(routing.route, _core.route)

step = Kernel(automata.step, _core.step)
step_larger = Kernel(automata.step_larger, _core.step_larger)
step_tree = Kernel(automata.step_tree, _core.step_tree)
jump = Kernel(automata.jump, _core.jump)
plane = Kernel(automata.plane, _core.plane)
hashlife = Kernel(automata.hashlife, _core.hashlife)
elementary = Kernel(automata.elementary, _core.elementary)
additive = Kernel(automata.additive, _core.additive)

render = Kernel(repeats.render, _core.render)
kind = Kernel(repeats.kind, _core.kind)
search = Kernel(repeats.search, _core.search)

glider = Kernel(textures.glider, _core.glider)
markov = Kernel(textures.markov, _core.markov)
conditional = Kernel(textures.conditional, _core.conditional)
mix = Kernel(textures.mix, _core.mix)
patchwork = Kernel(textures.patchwork, _core.patchwork)
matrix_products = Kernel(textures.matrix_products, _core.matrix_products)
parities = Kernel(textures.parities, _core.parities)
census = Kernel(textures.census, _core.census)

spiral = Kernel(stimuli.spiral, _core.spiral)

bsc = Kernel(channels.bsc, _core.bsc)
gaussian = Kernel(channels.gaussian, _core.gaussian)
bursts = Kernel(channels.bursts, _core.bursts)
normal = Kernel(channels.normal, _core.normal)
error_sum = Kernel(channels.error_sum, _core.error_sum)
distance_sums = Kernel(channels.distance_sums, _core.distance_sums)
switch_codes = Kernel(channels.switch_codes, _core.switch_codes)

divide = Kernel(radix.divide, _core.divide)
label_cycles = Kernel(radix.label_cycles, _core.label_cycles)
survey = Kernel(radix.survey, _core.survey)

grow = Kernel(growth.grow, _core.grow)
link = Kernel(growth.link, _core.link)

decode_rle = Kernel(rle.decode_rle, _core.decode_rle)
encode_rle = Kernel(rle.encode_rle, _core.encode_rle)
