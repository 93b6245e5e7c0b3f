"""The studio in Chromium: the time from a change of a control to its picture on the screen.

With a folder as its argument, it writes the manual's screenshots there instead.
"""

import io
import runpy
import shutil
import statistics
import sys
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

from PIL import Image

from harness import ms, table

driver = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[1] / "tests/studios.py")))

#: For each view, a control and the values that it takes in turn; and the target, in seconds.
CHANGES = {
    "Automata": ("--steps", range(29, 38), 0.1),
    "Repeats": ("--drop", (1, 2, 4, 7, 8, 11, 13, 14, 7), 0.1),
    "Textures": ("--seed", range(2, 11), 0.1),
    "Stimuli": ("--seed", range(2, 11), 0.1),
    "Noise": ("--snr", range(12, 21), 0.1),
    "Numbers": ("--palette", ("ember", "gold", "sea") * 3, 0.1),
    "Growth": ("--seed", range(3, 12), 0.3),
    "Loom": ("--shafts", (4, 5, 6, 7, 8, 9, 10, 12, 8), 0.1),
    "Knitting": ("--needles", range(41, 50), 0.1),
}
#: It ends in the frame that first shows the decoded picture.
TIMED = """async ([label, value]) => {
    const box = document.querySelector(`[data-label="${label}"] input[type=text]`);
    const picture = document.getElementById("picture");
    const loaded = new Promise((done) => picture.addEventListener("load", done, { once: true }));
    const start = performance.now();
    box.value = value;
    box.dispatchEvent(new Event("change"));
    await loaded;
    await picture.decode();
    await new Promise(requestAnimationFrame);
    return (performance.now() - start) / 1000;
}"""


@contextmanager
def opened():
    with driver.running() as studio, driver.browser(shutil.which("chromium")) as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.goto(studio.address)
        driver.settled(page)
        yield page


def report():
    if not shutil.which("chromium"):
        print("The studio is left out, since it needs chromium.")
        return

    def line(view, label, values, target):
        driver.open_view(page, view)
        times = []
        for value in values:
            page.wait_for_timeout(400)
            times.append(page.evaluate(TIMED, [label, str(value)]))
        usual = statistics.median(times)
        verdict = "yes" if usual < target else "**missed**"
        return [view, f"`{label}`", ms(usual), ms(max(times)), ms(target), verdict]

    with opened() as page:
        header = ["View", "Control", "Median ms", "Slowest ms", "Target ms", "Meets"]
        table(header, (line(view, *change) for view, change in CHANGES.items()))


def screenshots(folder):
    def shot(name):
        driver.settled(page)
        page.wait_for_timeout(500)
        picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        few = picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
        few.save(folder / f"{name}.png", optimize=True)

    def enter(label, value):
        page.locator(f"[data-label='{label}'] input[type=text]").first.fill(value)
        page.keyboard.press("Enter")
        page.evaluate("document.activeElement.blur()")

    with opened() as page:
        page.get_by_role("button", name="Add a colour").click()
        page.get_by_role("button", name="Mirror top and bottom").click()
        page.get_by_role("button", name="Mirror in the diagonal").click()
        driver.drag(page, ".editor canvas", (0.5, 0.3), (0.5, 0.4))
        enter("--palette", "#14213d,#f6d37a,#c8452d")
        enter("--steps", "12")
        shot("studio")
        page.locator("[data-label=MOTIF] select").select_option("star")
        enter("--palette", "madder")
        enter("--steps", "4")
        page.get_by_role("button", name="Send to loom").click()
        page.wait_for_selector("h2")
        shot("loom")


if __name__ == "__main__":
    screenshots(Path(sys.argv[1])) if sys.argv[1:] else report()
