"""The largest picture that each format holds."""

from ..._render import images
from ..._shared.errors import BadValueError

_LONGEST_SIDE = {".gif": 65_535, ".jpg": 65_500, ".webp": 16_383}


def require_fit(suffix: str, shape: tuple[int, ...]) -> None:
    """Refuse a picture that is too large for its format."""
    images.check_pixels("picture", shape[0] * shape[1])
    if max(shape[:2]) > _LONGEST_SIDE.get(suffix, 1 << 30):
        raise BadValueError(
            "path", f"ends in {suffix}, which holds at most {_LONGEST_SIDE[suffix]:,} pixels a side"
        )
