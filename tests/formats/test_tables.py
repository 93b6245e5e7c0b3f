"""Tables as people keep them: with labels, in workbooks, and in their own encodings."""

import csv
import json
import re
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.styles import Border, Color, PatternFill, Side

import patternloom as pl
from support import assert_same, cli, grids

GRID = [[0, 1, 0], [1, 1, 1], [0, 0, 1]]
LABELLED = {
    "R": '"","V1","V2","V3"\n"1",0,1,0\n"2",1,1,1\n"3",0,0,1',
    "R's write.table": '"V1" "V2" "V3"\n1 0 1 0\n2 1 1 1\n3 0 0 1'.replace('"', ""),
    "pandas": ",0,1,2\n0,0,1,0\n1,1,1,1\n2,0,0,1",
    "pandas with no index": "0,1,2\n0,1,0\n1,1,1\n0,0,1",
    "pandas with no header": "0,0,1,0\n1,1,1,1\n2,0,0,1",
    "a named index": "row,a,b,c\n1,0,1,0\n2,1,1,1\n3,0,0,1",
    "a chart": ",1,2,3\n1,,x,\n2,x,x,x\n3,,,x",
    "a chart with a title": "My chart;;;\n;1;2;3\n1;;x;\n2;x;x;x\n3;;;x",
    "a knitter's chart": ",x,,3\nx,x,x,2\n,,x,1\n3,2,1,",
    "every side": ",1,2,3,\n1,0,1,0,1\n2,1,1,1,2\n3,0,0,1,3\n,1,2,3,",
    "letters": "\tA\tB\tC\n1\t0\t1\t0\n2\t1\t1\t1\n3\t0\t0\t1",
    "names": "top,,x,\nmiddle,x,x,x\nbottom,,,x",
    "names under a heading": ",a,b,c\nr1,0,1,0\nr2,1,1,1\nr3,0,0,1",
    "a corner of nought": "0,1,2,3\n1,0,1,0\n2,1,1,1\n3,0,0,1",
    "both sides in turn": ",,x,,3\n2,x,x,x,\n,,,x,1\n,3,2,1,",
    "a slice of a frame": ",5,6,7\n10,0,1,0\n12,1,1,1\n13,0,0,1",
    "an index that was saved twice": "Unnamed: 0,a,b,c\n7,0,1,0\n8,1,1,1\n9,0,0,1",
    "a footer": "0,1,0\n1,1,1\n0,0,1\nby a weaver,,",
    "a line of spaces": ",1,2,3\n  \n1,,x,\n2,x,x,x\n3,,,x",
    "dots": "1. 0 1 0\n2. 1 1 1\n3. 0 0 1",
    "numbered lines": "3 .#.\n2 ###\n1 ..#",
    "numbered digits": "010 1\n111 2\n001 3",
    "a ruler": "123\n.#.\n###\n..#",
    "letters below": "3 . # .\n2 # # #\n1 . . #\n  a b c",
    "spaces": "  1 2 3\n1 . # .\n2 # # #\n3 . . #",
}


def load(text, name="a.csv", **options):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return pl.load_grid(name, **options).tolist()


def workbook(rows=(), fills=None, name="a.xlsx"):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append([int(f) if str(f).isdigit() else f or None for f in row])
    for place, colour in (fills or {}).items():
        book.active[place].fill = PatternFill("solid", fgColor=colour)
    book.save(name)
    return book


@pytest.mark.parametrize("form", LABELLED)
def test_labels_are_not_cells(form):
    assert load(LABELLED[form]) == GRID
    assert load(LABELLED[form].replace("\n", "\r\n").encode("utf-8-sig")) == GRID


@pytest.mark.parametrize(
    "form", [form for form, text in LABELLED.items() if "," in text and "  " not in text]
)
def test_a_sheet_is_read_as_its_csv_is(form):
    workbook(csv.reader(LABELLED[form].splitlines()))
    assert pl.load_grid("a.xlsx").tolist() == GRID


@settings(max_examples=300)
@given(grids(3, st.tuples(st.integers(2, 4), st.integers(2, 6))), st.integers(0, 1))
def test_a_frame_gives_its_cells_whatever_they_are(cells, first):
    rows = [[n, *row] for n, row in enumerate(cells.tolist(), first)]
    lines = [["", *range(first, first + cells.shape[1])], *rows]
    assert load("\n".join(",".join(map(str, line)) for line in lines)) == cells.tolist()


def test_a_name_alone_is_a_row_of_ground():
    assert load("Row 1,,\nRow 2,x,x\nRow 3,,") == [[0, 0], [1, 1], [0, 0]]


@pytest.mark.parametrize("corner", ["", "NaN"])
def test_a_damaged_first_cell_does_not_make_labels(corner):
    with pytest.raises(pl.FileFormatError, match=r"line [12], column 1"):
        load(f"{corner},1,2,0\n1,1,0,0\n2,0,1,1")


def test_a_title_is_no_heading():
    assert load("An arrow\n0 1 0\n1 1 1", "a.txt") == [[0, 1, 0], [1, 1, 1]]


def test_a_chart_may_number_only_some_rows():
    rows = [f"{n if n % 5 == 0 else ''},x,{'x' * (n % 2)}" for n in range(1, 11)]
    assert load("\n".join(rows)) == [[1, n % 2] for n in range(1, 11)]


@pytest.mark.parametrize(
    "cells",
    [
        [[0, 1, 2], [1, 2, 0], [2, 0, 1]],
        np.arange(20).reshape(4, 5).tolist(),
        np.minimum.outer(range(4), range(4)).tolist(),
        [[0, 1], [1, 0]],
        [[0, 1, 0], [1, 0, 1], [0, 0, 2]],
        [[1, 0, 0], [2, 1, 0]],
    ],
)
def test_a_grid_that_happens_to_count_is_whole(cells):
    assert load("\n".join(",".join(map(str, row)) for row in cells)) == cells


def test_where_it_is_doubtful_a_warning_names_the_option():
    text = "0,1,2,3\n3,3,0,1\n2,0,0,1"
    with pytest.warns(UserWarning, match="labels='columns' to leave it out"):
        assert len(load(text)) == 3
    assert load(text, labels="columns") == [[3, 3, 0, 1], [2, 0, 0, 1]]
    assert load(text, labels="both") == [[3, 0, 1], [0, 0, 1]]
    assert len(load(text, labels="none")) == 3


@pytest.mark.filterwarnings("ignore:the .* counts as labels do")
@given(grids(4, st.tuples(st.integers(1, 5), st.integers(1, 6))), st.booleans(), st.booleans())
def test_our_own_csv_is_always_whole(cells, counts_across, counts_down):
    cells = np.array(cells, np.uint8) // 2
    if counts_across:
        cells[0] = range(cells.shape[1])
    if counts_down:
        cells[:, 0] = range(len(cells))
    pl.save("a.csv", cells)
    assert_same(pl.load_grid("a.csv"), cells)


def test_a_command_says_what_it_took_for_labels():
    Path("a.csv").write_text(LABELLED["a chart"])
    assert (
        "top and left of the table as labels (see --labels)"
        in cli("weaving stitches a.csv -o b.png").stderr
    )


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("# # \n # #\n", [[1, 0, 1, 0], [0, 1, 0, 1]]),
        ("An arrow\n *\n***\n\n *", [[0, 1, 0], [1, 1, 1], [0, 0, 0], [0, 1, 0]]),
        ("X X\nX X", [[1, 0, 1], [1, 0, 1]]),
        ("█ █\n █", [[1, 0, 1], [0, 1, 0]]),
        ("# . #\n# # #", [[1, 0, 1], [1, 1, 1]]),
        ("Box\n010\n111", [[0, 1, 0], [1, 1, 1]]),
        ("Fox\n.x.\nxxx", [[0, 1, 0], [1, 1, 1]]),
        ("Moon\n#..#\n.##.", [[1, 0, 0, 1], [0, 1, 1, 0]]),
    ],
)
def test_typed_drawings(text, cells):
    assert load(text, "a.txt") == cells


RED, BLUE = "FFCC0000", "FF000088"
PLACES = ["C2", "B3", "C3", "D3", "D4"]


@pytest.mark.parametrize(
    "colour", [RED, Color(theme=4, tint=0.4), Color(theme=1), Color(indexed=10)]
)
def test_fills_are_states(colour):
    workbook([["A title"]], dict.fromkeys(PLACES, colour) | {"B2": "FFFFFFFF"})
    assert pl.load_grid("a.xlsx").tolist() == GRID


def test_a_chart_keeps_its_colours_and_reaches_as_far_as_its_numbers():
    workbook(
        [["", 1, 2, 3, 4], [1], [2], [3]], {"B2": BLUE, "C3": RED, "D3": BLUE, "B1": "FFDDDDDD"}
    )
    drawing = pl.load_drawing("a.xlsx")
    assert drawing.cells.tolist() == [[2, 0, 0, 0], [0, 1, 2, 0], [0, 0, 0, 0]]
    assert drawing.palette.tolist() == [[255, 255, 255], [204, 0, 0], [0, 0, 136]]


def test_a_chart_reaches_as_far_as_its_borders():
    book = workbook(fills={"C3": RED})
    for place in ("B2", "D3"):
        book.active[place].border = Border(*[Side("thin")] * 4)
    book.save("a.xlsx")
    assert pl.load_grid("a.xlsx").tolist() == [[0, 0, 0], [0, 1, 0]]


def test_a_title_bar_and_a_key_are_not_stitches():
    bar = dict.fromkeys(["A1", "B1", "C1"], "FFDDDDDD")
    workbook([["My heart"], [], [""] * 7 + ["red yarn"]], dict.fromkeys([*PLACES, "G3"], RED) | bar)
    assert pl.load_grid("a.xlsx").tolist() == GRID


def test_a_stray_value_does_not_hide_a_chart_silently():
    workbook([[], [], ["", "", "x"]], dict.fromkeys(PLACES, RED))
    with pytest.warns(UserWarning, match="both values and fills"):
        pl.load_grid("a.xlsx")


def test_values_win_over_decoration():
    workbook([["", "x", ""], ["x", "x", "x"], ["", "", "x"]], {"A1": RED, "B3": RED, "F9": RED})
    assert pl.load_grid("a.xlsx").tolist() == GRID


def test_one_of_several_sheets_must_be_chosen():
    book = workbook(GRID)
    book.create_sheet("Blank")
    book.create_sheet("Other").append([1, 0])
    book.save("a.xlsx")
    told = cli("weaving stitches a.xlsx -o b.png", status=2).stderr
    assert "['Sheet', 'Other']; choose one, as with --sheet Sheet" in told
    assert pl.load_grid("a.xlsx", sheet="Other").tolist() == [[1, 0]]
    assert pl.load_grid("a.xlsx", sheet=1).tolist() == GRID
    cli("automata evolve a.xlsx --sheet Other --steps 0 -o b.png")
    cli("replay b.png -o c.png")
    assert pl.load_grid("c.png").tolist() == [[1, 0]]


@pytest.mark.parametrize(
    ("place", "value", "message"), [("B1", "=1-A1", "formula in B1"), ("XFD99999", 1, "the limit")]
)
def test_a_sheet_that_cannot_be_read_is_refused(place, value, message):
    book = workbook([[1]])
    book.active[place] = value
    book.save("a.xlsx")
    with pytest.raises(pl.FileFormatError, match=message):
        pl.load_grid("a.xlsx")


def test_results_from_a_workbook():
    pl.save("a.csv", pl.channels.PAPER_RANKS)
    header, *rows = csv.reader(Path("a.csv").read_text().splitlines())
    workbook(
        [["Our study"], header, *([name, float(snr), float(rank)] for name, snr, rank in rows)]
    )
    assert pl.load_results("a.xlsx") == dict(pl.channels.PAPER_RANKS)


def votes(heading, names=("a", "b"), encoding="utf-8"):
    rows = [f"{name},{snr},bsc,{snr + k}" for k, name in enumerate(names) for snr in (24, 12)]
    Path("a.csv").write_bytes("\n".join([f"{heading},snr,preferred,rt", *rows]).encode(encoding))
    return "a.csv"


@pytest.mark.parametrize(
    "heading", ["filename", "File", "image_id", "stimulus_path", "img", "name"]
)
def test_pictures_are_kept_apart(heading):
    assert list(pl.load_results(votes(heading))) == ["a", "b"]
    assert "Ignored the column 'rt'." in cli("channels results a.csv").stderr


def test_a_column_that_may_name_pictures_is_not_pooled_silently():
    with pytest.warns(UserWarning, match="picture_column='Bild'"):
        assert list(pl.load_results(votes("Bild"))) == ["picture"]
    printed = cli("channels results a.csv --picture-column bild --json").stdout
    assert list(json.loads(printed)) == ["a", "b"]
    assert list(pl.load_results(votes("observer"))) == ["picture"]


def test_a_file_for_each_level_is_no_picture():
    Path("a.csv").write_text("file,snr,rank\n1.png,24,1\n2.png,12,2")
    assert list(pl.load_results("a.csv")) == ["picture"]


NAMES = {
    "cp1251": "Лицо",
    "cp932": "顔",
    "cp949": "얼굴",
    "gbk": "人群",
    "shift_jis": "テスト",
    "koi8-r": "лицо",
}


@pytest.mark.parametrize("encoding", NAMES)
def test_an_encoding_is_asked_for_and_then_used(encoding):
    name = NAMES[encoding]
    assert (
        "give its --encoding" in cli("channels results", votes("picture", [name], encoding)).stderr
    )
    assert list(pl.load_results("a.csv", encoding=encoding)) == [name]
    pl.save("a.wif", pl.weaving.Draft.from_grid(GRID))
    text = Path("a.wif").read_text().replace("[TEXT]", f"[TEXT]\nTitle={name}")
    Path("a.wif").write_bytes(f"{text}\n[TEXT]\nTitle={name}\n".encode(encoding))
    assert pl.load_draft("a.wif", encoding=encoding).title == name
    Path("a.rle").write_bytes(f"#N {name}\nx = 1, y = 1\no!".encode(encoding))
    assert pl.load_pattern("a.rle", encoding=encoding).title == name


@pytest.mark.parametrize("name", ["café", "Größe", "été", "ação", "“Ángel”", "20°", "Ærø", "l’été"])
def test_western_text_needs_no_word(name):
    assert list(pl.load_results(votes("picture", [name], "cp1252"))) == [name]


def test_the_wrong_encoding_is_refused():
    with pytest.raises(pl.FileFormatError, match="line 2 is not in encoding='utf-8'"):
        pl.load_results(votes("picture", ["é"], "cp1252"), encoding="utf-8")
    with pytest.raises(ValueError, match="encoding must name one"):
        pl.load_results("a.csv", encoding="hex")


@pytest.mark.parametrize("title", ["XO", "OXO", "X", "xoxo", "OXO 2", "X-O"])
def test_a_title_may_be_made_of_marks(title):
    assert load(f"{title}\n0110\n1001\n", "a.txt") == [[0, 1, 1, 0], [1, 0, 0, 1]]


@pytest.mark.parametrize("text", ["xx\n.x..\n....", "xx\n....\n....", "01x\n0110\n1001"])
def test_a_short_first_row_is_no_title(text):
    with pytest.raises(pl.FileFormatError):
        load(text, "a.txt")


@pytest.mark.parametrize(("side", "step"), [(5, 5), (6, 5), (9, 5), (12, 5), (12, 10), (25, 10)])
@pytest.mark.parametrize("symbols", [["", "x"], ["0", "1"]])
def test_a_chart_may_be_labelled_at_every_fifth_or_tenth_cell(side, step, symbols):
    cells = np.eye(side, dtype=int) | np.eye(side, dtype=int)[::-1]
    labels = [str(n) if n % step == 0 else "" for n in range(1, side + 1)]
    rows = [[label, *(symbols[k] for k in row)] for label, row in zip(labels, cells, strict=True)]
    assert load("\n".join(map(",".join, [["", *labels], *rows]))) == cells.tolist()


def test_a_lone_five_among_numbers_is_a_state():
    with pytest.warns(UserWarning, match="counts as labels do"):
        assert load(",,,,5,\n1,,,,,1\n") == [[0, 0, 0, 0, 5, 0], [1, 0, 0, 0, 0, 1]]


RANKS = "face,20,1\nface,12,2\ncrowd,20,2\ncrowd,12,1\n"
COUNTS = "face,20,3,4\nface,12,5,1\n"


@pytest.mark.parametrize(
    ("header", "plain", "before", "after"),
    [
        ("picture,snr,rank", RANKS, ",dB,\n", ""),
        ("picture,snr,rank", RANKS, "name,(dB),1 = best\n", ""),
        ("file,snr,rank", RANKS, ",dB,\n", "Total,,6\n"),
        ("picture,snr,rank", RANKS, "", "Total,64,6\n"),
        ("picture,snr,rank", RANKS, "", "Sum,64,6\nMittelwert,16,1.5\n"),
        ("picture,snr,rank", RANKS, "", ",,6\n"),
        ("picture,snr,rank", RANKS, "", ",64,6\n"),
        ("picture,snr,rank", RANKS, "", "Σ,,6\nMean,16,1.5\nSD,4,0.5\n"),
        ("picture,snr,bsc,gaussian", COUNTS, "", "Total,20,3,4\nTotal,12,5,1\n"),
        ("picture,snr,bsc,gaussian", COUNTS, "-,[dB],n,n\n", "Grand Total,32,8,5\n"),
        ("picture,snr,bsc,gaussian", COUNTS, "", "face,total,8,5\n"),
        ("picture,snr,bsc,gaussian,observer", COUNTS, "", "face,20,3,4,Total\n"),
    ],
)
def test_rows_of_units_and_totals_are_passed_over_with_a_word(header, plain, before, after):
    Path("plain.csv").write_text(f"{header}\n{plain}")
    Path("a.csv").write_text(f"{header}\n{before}{plain}{after}")
    with pytest.warns(UserWarning, match=r"line \d \((units|totals)\)"):
        assert pl.load_results("a.csv") == pl.load_results("plain.csv")


def test_a_picture_may_be_called_mean_but_a_result_needs_its_level():
    Path("a.csv").write_text("picture,snr,rank\n" + RANKS.replace("crowd", "mean"))
    assert list(pl.load_results("a.csv")) == ["face", "mean"]
    for rows in ("face,,1\n" + RANKS, RANKS + ",,1\n"):
        Path("a.csv").write_text("picture,snr,rank\n" + rows)
        with pytest.raises(pl.FileFormatError, match="the field is empty"):
            pl.load_results("a.csv")


def test_a_word_such_as_average_does_not_make_a_result_a_total():
    for header, one, other in [("preferred", "bsc", "gaussian"), ("bsc,gaussian", "1,0", "0,1")]:
        rows = [f"{n},{what}" for n in (12, 16) for what in (f"good,{one}", f"average,{other}")]
        Path("a.csv").write_text("\n".join([f"snr,observer,{header}", *rows]))
        assert pl.load_results("a.csv")["picture"].gaussian == (1, 1)


def with_rows(xml):
    """Write a workbook whose sheet has some XML for its rows."""
    workbook([[1]], name="plain.xlsx")
    with ZipFile("plain.xlsx") as old, ZipFile("a.xlsx", "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, re.sub("(?<=<sheetData>).*(?=</sheetData>)", xml, text))


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        ('<row r="2000000000"><c r="A2000000000"><v>1</v></c></row>', "past row 1,048,576"),
        ('<row r="1"><c r="ZZZ1"><v>1</v></c></row>', "column XFD"),
        ('<row r="2000000000"/>', "empty"),
        ("".join(f'<row r="{n}"><c r="XFD{n}"/></row>' for n in range(1, 9000)), "empty"),
        ('<row r="9000"><c r="XFD9000"><v>1</v></c></row>', "spans over"),
        ("<row>" + "<c/>" * 9_000_000 + "</row>", "unzips"),
    ],
    ids=lambda text: text[:30],
)
def test_a_sheet_costs_no_more_than_its_cells(xml, message):
    with_rows(xml)
    with pytest.raises(pl.FileFormatError, match=message):
        pl.load_grid("a.xlsx")


def test_cells_that_are_listed_out_of_order_are_all_read():
    cell = '<c r="{}"><v>{}</v></c>'.format
    rows = [(2, cell("B2", 1) + cell("A2", 0)), (1, cell("A1", 1) + cell("B1", 0))]
    with_rows("".join(f'<row r="{number}">{cells}</row>' for number, cells in rows))
    assert pl.load_grid("a.xlsx").tolist() == [[1, 0], [0, 1]]


def test_a_workbook_may_have_a_palette_of_its_own():
    fills = {"A1": Color(indexed=10), "B1": Color(indexed=9), "C1": Color(indexed=11)}
    book = workbook(fills=fills)
    book._colors = ["FF000000"] * 9 + ["FF1D3461", "FFFFFFFF", "FFE9C46A"]
    book.active["A2"].fill = PatternFill("solid", fgColor=Color(indexed=9))
    book.save("a.xlsx")
    drawing = pl.load_drawing("a.xlsx")
    assert drawing.cells.tolist() == [[0, 2, 1], [2, 0, 0]]
    assert drawing.palette.tolist() == [[255, 255, 255], [233, 196, 106], [29, 52, 97]]
