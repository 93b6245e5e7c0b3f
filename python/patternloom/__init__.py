"""Make and analyse rule-generated patterns.

Each family of patterns is a submodule. The functions here load and save them, make whole stimuli
and sets, and choose how the kernels run.
"""

import lazy_loader as _lazy_loader

from ._core import VERSION as _VERSION
from ._shared.pickles import install_aliases as _install_aliases

__version__ = _VERSION
# The public names are listed in __init__.pyi, and each is imported when it is first used.
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
_install_aliases()
