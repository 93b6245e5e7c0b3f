"""Run every script of the gallery, shrink the pictures, and join some into the README's strip."""

import runpy
import sys
from contextlib import chdir
from pathlib import Path

from PIL import Image

LONGEST_SIDE = 900
MOST_COLOURS = {"fits": 16, "pages": 12}
STRIP = ("ornament", "twindragon", "paisley", "leaf", "ternary", "tree")
STRIP_HEIGHT = 201


def _save_small(image: Image.Image, path: str, colours: int) -> None:
    image.convert("RGB").quantize(colours, dither=Image.Dither.NONE).save(path, optimize=True)


def main(folder: Path) -> None:
    """Write the pictures into a folder."""
    scripts = sorted(Path(__file__).resolve().with_name("gallery").glob("*.py"))
    with chdir(folder):
        for script in scripts:
            runpy.run_path(str(script))
            with Image.open(f"{script.stem}.png") as image:
                if max(image.size) > LONGEST_SIDE:
                    _save_small(
                        image.convert("RGB").reduce(2),
                        f"{script.stem}.png",
                        MOST_COLOURS.get(script.stem, 8),
                    )
        strip, left = Image.new("RGB", (len(STRIP) * 2 * STRIP_HEIGHT, STRIP_HEIGHT), "white"), 0
        for name in STRIP:
            with Image.open(f"{name}.png") as image:
                size = (image.width * STRIP_HEIGHT // image.height, STRIP_HEIGHT)
                strip.paste(image.convert("RGB").resize(size, Image.Resampling.BOX), (left, 0))
            left += size[0] + 6
        _save_small(strip.crop((0, 0, left - 6, STRIP_HEIGHT)), "strip.png", 48)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
