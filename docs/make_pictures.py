"""Make every picture of the manual, and join the best into the README's banner.

A picture is made by the command or code on its page that writes a file of its name, or else by the
script of that name in the gallery.
"""

import re
import runpy
import shlex
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
from PIL import Image

import patternloom as pl
from patternloom.cli import main as patternloom
from patternloom.cli.demo import SAMPLES

DOCS = Path(__file__).resolve().parent
LONGEST_SIDE, MAX_BYTES = 1300, 400_000
#: The pictures of each row of the banner, its width, and the gap between them.
BANNER = [("portrait", "twindragon", "veins", "rug"), ("ornament", "oak", "tiling")]
BANNER_WIDTH, GAP = 1300, 8


def _save_small(image: Image.Image, path: Path) -> None:
    """With as many colours as fit the limit on bytes."""
    for colours in (256, 128, 64, 32, 16, 8):
        few = image.convert("RGB").quantize(colours, Image.Quantize.MAXCOVERAGE, dither=0)
        few.save(path, optimize=True)
        if path.stat().st_size < MAX_BYTES:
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
        for source in re.findall(r"^```python\n(.*?)^```", page, re.MULTILINE | re.DOTALL):
            for name in re.findall(r'pl\.save\w*\(\s*"(\w+\.png)"', source):
                if f"(pictures/{name})" in page and name not in names:
                    exec(source, {"pl": pl, "np": np})
                    names.append(name)
    return names


def _banner() -> Image.Image:
    """Rows of pictures, each row as tall as makes it fill the width."""
    banner, top = Image.new("RGB", (BANNER_WIDTH, BANNER_WIDTH), "white"), 0
    for names in BANNER:
        images = [Image.fromarray(pl.load_picture(f"{name}.png")).convert("RGB") for name in names]
        room, left = BANNER_WIDTH - GAP * (len(images) - 1), 0
        height = round(room / sum(image.width / image.height for image in images))
        for image in images:
            width = round(image.width * height / image.height)
            banner.paste(image.resize((width, height), Image.Resampling.BOX), (left, top))
            left += width + GAP
        top += height + GAP
    return banner.crop((0, 0, BANNER_WIDTH, top - GAP))


def main(folder: Path) -> None:
    """Write the pictures into a folder."""
    folder = folder.resolve()
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)
        for name in _draw():
            with Image.open(name) as image:
                if max(image.size) <= LONGEST_SIDE and Path(name).stat().st_size < MAX_BYTES:
                    shutil.copy(name, folder)
                    continue
                smaller = image.convert("RGB")
                smaller.thumbnail((LONGEST_SIDE, LONGEST_SIDE), Image.Resampling.BOX)
                _save_small(smaller, folder / name)
        _save_small(_banner(), folder / "banner.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
