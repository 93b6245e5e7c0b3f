"""Make every picture of the manual, and join some into the README's strip.

A picture is made by the command on its page that writes a file of its name, or else by the script
of that name in the gallery.
"""

import re
import runpy
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from PIL import Image

from patternloom.cli import main as patternloom

DOCS = Path(__file__).resolve().parent
LONGEST_SIDE, MOST_BYTES = 1000, 250_000
STRIP = ("ornament", "twindragon", "paisley", "leaf", "ternary", "tree")
STRIP_HEIGHT = 201


def _save_small(image: Image.Image, path: Path) -> None:
    """With as many colours as fit the limit on bytes."""
    for colours in (128, 64, 32, 16, 8):
        few = image.convert("RGB").quantize(colours, Image.Quantize.MAXCOVERAGE, dither=0)
        few.save(path, optimize=True)
        if path.stat().st_size < MOST_BYTES:
            return


def _draw() -> list[str]:
    """Run the scripts and the commands, and give the names of their pictures."""
    names = []
    for script in sorted(DOCS.glob("gallery/*.py")):
        runpy.run_path(str(script))
        names.append(f"{script.stem}.png")
    for page in (path.read_text("utf-8") for path in sorted(DOCS.glob("*.md"))):
        for words, name in re.findall(r"^patternloom (.* -o (\S+\.png))$", page, re.MULTILINE):
            if f"(pictures/{name})" in page and name not in names:
                patternloom(shlex.split(words), standalone_mode=False)
                names.append(name)
    return names


def main(folder: Path) -> None:
    """Write the pictures into a folder."""
    folder = folder.resolve()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        shutil.copytree(DOCS / "samples", ".", dirs_exist_ok=True)
        for name in _draw():
            with Image.open(name) as image:
                if max(image.size) <= LONGEST_SIDE and Path(name).stat().st_size < MOST_BYTES:
                    shutil.copy(name, folder)
                    continue
                smaller = image.convert("RGB")
                smaller.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.BOX)
                _save_small(smaller, folder / name)
        strip, left = Image.new("RGB", (len(STRIP) * 2 * STRIP_HEIGHT, STRIP_HEIGHT), "white"), 0
        for name in STRIP:
            with Image.open(f"{name}.png") as image:
                size = (image.width * STRIP_HEIGHT // image.height, STRIP_HEIGHT)
                strip.paste(image.convert("RGB").resize(size, Image.Resampling.BOX), (left, 0))
            left += size[0] + 6
        _save_small(strip.crop((0, 0, left - 6, STRIP_HEIGHT)), folder / "strip.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
