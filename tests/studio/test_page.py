"""The page, in a real browser."""

import shlex
from pathlib import Path

import pytest

import patternloom as pl
from studios import browser, drag, open_view, settled
from support import cli, photograph, program, soup

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)


@pytest.fixture
def page(studio):
    """Whatever a test does, the page has no fault and asks nothing of any other address."""
    faults = []
    with browser(program("chromium")) as launched:
        page = launched.new_page(viewport={"width": 1280, "height": 900})
        page.on("pageerror", faults.append)
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        own = (studio.address, "blob:", "data:")
        page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
        page.goto(studio.address)
        settled(page)
        yield page
    assert [fault for fault in faults if "status of 400" not in str(fault)] == []  # A refusal.


def control(page, label):
    return page.locator(f"[data-label='{label}']").first


def enter(page, label, text):
    box = control(page, label).locator("input[type=text]")
    box.fill(text)
    box.press("Enter")
    settled(page)


def shows(page, words):
    expect(page.locator("#command")).to_contain_text(words)
    settled(page)


def downloaded(page, name):
    with page.expect_download() as download:
        page.get_by_role("button", name=name).click()
    return download.value.path().read_bytes()


def typed(page):
    """The file that the commands on the page make."""
    for line in page.inner_text("#command").splitlines():
        cli("", *(words := shlex.split(line)[1:]))
    return Path(words[-1]).read_bytes()


def drop(page, path):
    files = page.evaluate_handle(
        """([name, bytes]) => {
            const files = new DataTransfer();
            files.items.add(new File([new Uint8Array(bytes)], name));
            return files;
        }""",
        [path, list(Path(path).read_bytes())],
    )
    page.dispatch_event("#frame", "drop", {"dataTransfer": files})


def test_draw_evolve_fit_to_8_shafts_and_download_the_commands_file(page):
    page.get_by_role("button", name="Clear").click()
    page.get_by_role("button", name="Mirror top and bottom").click()
    drag(page, ".editor canvas", (2.5 / 11, 4.5 / 11), (4.5 / 11, 2.5 / 11))
    enter(page, "--steps", "6")
    page.get_by_role("button", name="Send to loom").click()
    shows(page, "weaving fit design.png")
    enter(page, "--shafts", "6")
    enter(page, "--shafts", "8")
    Path("motif.txt").write_bytes(downloaded(page, "Save motif.txt"))
    drawn = pl.load_grid("motif.txt")
    assert drawn.sum() == 12
    assert (drawn == drawn[::-1, ::-1]).all()

    cloth = downloaded(page, "Download .wif")
    shows(page, "-o fit.wif")
    assert cloth == typed(page)
    cli("automata evolve motif.txt --steps 6 -o design.png")
    cli("weaving fit design.png --shafts 8 -o mine.wif")
    assert cloth == Path("mine.wif").read_bytes()
    assert pl.load_draft("mine.wif").report().shafts <= 8

    # The cloth follows the design.
    before = page.inner_text("#facts")
    assert "shafts" in before
    assert "longest float" in before
    enter(page, "--steps", "7")
    assert page.inner_text("#facts") != before
    open_view(page, "Automata")
    shows(page, "--steps 7")


def test_every_view_starts_on_a_picture_and_fits_a_narrow_window(page):
    page.set_viewport_size({"width": 380, "height": 700})
    for title in page.locator("#views button").all_inner_texts():
        open_view(page, title)
        assert page.evaluate("document.documentElement.scrollWidth") <= 380, title
        for command in page.eval_on_selector_all("#mode option", "all => all.map(o => o.value)"):
            page.select_option("#mode", command)
            shows(page, command)
            assert page.eval_on_selector("#picture", "p => p.decode().then(() => p.naturalWidth)")
            assert page.locator(".error:visible").count() == 0


def test_undo_the_back_button_and_reload_follow_the_recipe(page):
    enter(page, "--steps", "5")
    drag(page, "[data-label='--steps'] [type=range]", (0.2, 0.5), (0.5, 0.5), (0.999, 0.5))
    shows(page, "--steps 127")
    page.keyboard.press("Control+z")
    shows(page, "--steps 5 ")
    page.get_by_role("button", name="Redo").click()
    shows(page, "--steps 127")
    page.reload()
    shows(page, "--steps 127")
    page.go_back()
    shows(page, "--steps 5 ")
    expect(control(page, "--steps").locator("[type=text]")).to_have_value("5")


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_a_dropped_file_of_ours_reopens_its_design(page, suffix):
    cli(f"growth grow --nodes 200 --palette gold --seed 7 -o tree{suffix}")
    drop(page, f"tree{suffix}")
    shows(page, "growth grow --nodes 200 --seed 7 --palette gold")
    assert downloaded(page, f"Download {suffix}") == Path(f"tree{suffix}").read_bytes()


def test_any_other_dropped_file_is_the_views_input(page):
    pl.save_picture("my photo.png", photograph())
    open_view(page, "Noise")
    drop(page, "my photo.png")
    shows(page, "channels pair 'my photo.png'")
    assert downloaded(page, "Download .png") == typed(page)


def test_an_error_is_beside_its_control_and_users_text_is_text(page):
    markup = "<img src=x id=planted>"
    enter(page, "--rule", markup)
    expect(control(page, "--rule").get_by_role("alert")).to_contain_text(markup)
    enter(page, "--rule", "")
    expect(control(page, "--rule").get_by_role("alert")).to_be_hidden()
    open_view(page, "Loom")
    page.get_by_text("More options").click()
    enter(page, "--title", markup)
    shows(page, markup)
    assert page.locator("#planted").count() == 0


def test_a_newer_request_cancels_one_that_shows_progress(page):
    open_view(page, "Repeats")
    page.select_option("#mode", "repeats search")
    page.get_by_text("More options").click()
    (box := control(page, "--tries").locator("input")).fill("2e9")
    box.press("Enter")
    expect(page.locator("#progress[value]")).to_be_visible()
    enter(page, "--tries", "500")
    shows(page, "--tries 500")
    expect(page.locator("#progress")).to_be_hidden()
    found = page.get_by_role("button", name="Open repeat 2")
    repeat = found.get_attribute("title")
    found.click()
    picked = pl.repeats.Repeat.parse(repeat)
    shows(page, f"repeats render {''.join(map(str, picked.row))} --shift {picked.shift}")
    expect(page.locator("#frame")).to_have_css("background-repeat", "repeat")
    assert "url(" in page.eval_on_selector("#frame", "frame => frame.style.backgroundImage")


def test_a_motif_is_drawn_in_colours_by_keyboard(page):
    for name in ("Clear", "Mirror left and right", "Add a colour"):
        page.get_by_role("button", name=name).press("Enter")
    page.locator(".editor canvas").focus()
    for key in ("ArrowRight", "ArrowDown", "Space"):
        page.keyboard.press(key)
    shows(page, "--palette '#f7f2e6,#1d3461,#")
    assert downloaded(page, "Save motif.txt").split()[1] == b"02000000000"


def test_moving_in_a_plane(page):
    open_view(page, "Textures")
    drag(page, ".pad", (0.5, 0.5))
    page.locator(".pad").press("ArrowUp")
    page.keyboard.press("ArrowLeft")
    shows(page, "--beta-h=-0.05 --alpha 0.05")
    page.get_by_label("Across", exact=True).select_option("--gamma")
    shows(page, "96 --gamma 0 --alpha 0.05")
    drag(page, ".pad", (0.98, 0.98))
    expect(page.locator(".tool .error")).to_be_visible()


def test_choosing_digits_and_zooming_the_tile(page):
    open_view(page, "Numbers")
    control(page, "--preset").locator("select").select_option("cross")
    shows(page, "--preset cross")
    expect(page.locator(".lattice [aria-pressed=true]")).to_have_count(5)
    page.get_by_role("button", name="1+i", exact=True).click()
    shows(page, "--base 2+i --digits 0,1,1+i,i,-i")
    page.keyboard.press("ArrowUp")
    expect(page.locator(".lattice :focus")).to_have_attribute("aria-label", "1+2i")
    page.locator("#picture").click()
    shows(page, "--zoom 3")
    assert downloaded(page, "Download .png") == typed(page)


def test_growing_inside_a_drawn_shape(page):
    open_view(page, "Growth")
    drag(page, ".room", (0.5, 0.9), (0.1, 0.3), (0.9, 0.3))
    shows(page, "--mask shape.svg")
    page.locator(".room").focus()
    for key in ["ArrowUp"] * 6 + ["Space"] + ["ArrowRight", "ArrowUp"] * 3 + ["Space"]:
        page.keyboard.press(key)
    for key in ["ArrowLeft"] * 6 + ["Space", "Enter"]:
        page.keyboard.press(key)
    settled(page)
    Path("shape.svg").write_bytes(shape := downloaded(page, "Save shape.svg"))
    assert shape.count(b"<polygon") == 2
    assert downloaded(page, "Download .png") == typed(page)


def test_a_repeat_goes_to_the_knitting_and_the_loom_with_its_cells_and_colours(page):
    open_view(page, "Repeats")
    page.get_by_role("button", name="Send to knitting").click()
    shows(page, "weaving chart design.png")
    expect(page.locator("#messages")).to_contain_text("45 rows of 66 cells")
    expect(page.locator("#messages")).to_contain_text("Floats of over 5 stitches")
    page.get_by_role("button", name="Send to loom").click()
    shows(page, "weaving fit design.png --palette madder")


def test_a_missing_input_is_taken_when_it_is_chosen(page):
    pl.save_picture("large.png", soup((300, 300), 256, seed=9))
    cli("channels gaussian large.png --sigma 9 -o noisy.png")
    drop(page, "noisy.png")
    expect(control(page, "PICTURE").get_by_role("alert")).to_contain_text("large.png")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file for Picture").click()
    chooser.value.set_files("large.png")
    shows(page, "channels gaussian large.png")


def test_a_run_of_arrow_keys_is_one_step_and_other_views_outlast_a_reload(page):
    enter(page, "--steps", "5")
    for _ in range(4):
        control(page, "--steps").locator("[type=range]").press("ArrowRight")
    shows(page, "--steps 9")
    control(page, "--steps").locator("[type=text]").press("Control+z")
    shows(page, "--steps 5")
    open_view(page, "Textures")
    enter(page, "--seed", "")
    shows(page, "--seed")
    page.reload()
    open_view(page, "Automata")
    shows(page, "--steps 5")
