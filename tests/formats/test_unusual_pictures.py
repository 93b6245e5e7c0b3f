"""Phone and scientific pictures are read, and any other file is named for what it is."""

import gzip
import io
import pickle
import wave
import zipfile
from pathlib import Path

import numpy as np
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageFile

import patternloom as pl
from support import assert_same, photograph, python, soup

DEEP = soup((24, 40, 4), 65536)
GREY = {"photometric": "minisblack"}


@pytest.mark.parametrize(
    ("values", "options"),
    [
        (DEEP[..., 0], {"bigtiff": True, "byteorder": ">"}),
        (DEEP[..., :2], {**GREY, "extrasamples": ["unassalpha"]}),
        (
            DEEP[..., :3],
            {"compression": "zlib", "bigtiff": True, "byteorder": ">", "tile": (16, 16)},
        ),
        (DEEP[..., 0].astype(np.uint32), {}),
        (DEEP[..., 0].astype(np.int32), {}),
        (DEEP[..., 0].astype(np.float64), {}),
    ],
)
def test_a_less_common_tiff_gives_its_values(values, options):
    tifffile.imwrite("a.tif", values, **options)
    assert_same(pl.load_picture("a.tif"), values.astype(np.uint16))


def test_colour_in_separate_planes():
    tifffile.imwrite("a.tif", np.moveaxis(DEEP[..., :3], 2, 0), photometric="rgb", planarconfig=2)
    assert_same(pl.load_picture("a.tif"), DEEP[..., :3].copy())


@pytest.mark.parametrize("bits", [10, 12, 14])
def test_packed_samples_have_their_depth(bits):
    pytest.importorskip("imagecodecs")
    tifffile.imwrite("a.tif", values := soup((5, 9), 1 << bits), bitspersample=bits)
    photo = pl.load_photograph("a.tif")
    assert (photo.bits, photo.values.tolist()) == (bits, values.tolist())


def test_premultiplied_alpha_is_undone():
    values = np.array([[(50, 100), (0, 0), (9, 255)]], np.uint8)
    tifffile.imwrite("a.tif", values, **GREY, extrasamples=["assocalpha"])
    assert pl.load_picture("a.tif").tolist() == [[[128, 100], [0, 0], [9, 255]]]


@pytest.mark.parametrize("kind", ["f2", "f4", "f8"])
def test_fractions_become_sixteen_bits(kind):
    tifffile.imwrite("a.tif", np.array([[(0, 0.25, 1)]], kind), photometric="rgb")
    with pytest.warns(UserWarning, match="rounded to 16 bits"):
        assert pl.load_picture("a.tif").tolist() == [[[0, 16384, 65535]]]


@pytest.mark.parametrize(
    ("values", "options", "message"),
    [
        (np.array([[-1.5, 9]], "f4"), {}, "floating-point values from -1.5 to 9; choose"),
        (np.array([[-3, 9]], "i2"), {}, "signed values from -3 to 9"),
        (np.array([[np.nan, 1]]), {}, "missing values"),
        (DEEP[..., :2], {**GREY, "extrasamples": ["unspecified"]}, "2 channels.*export"),
    ],
)
def test_any_other_tiff_is_named(values, options, message):
    tifffile.imwrite("a.tif", values, **options)
    with pytest.raises(pl.FileFormatError, match=message):
        pl.load_picture("a.tif")


@pytest.mark.parametrize(("name", "package"), [("a.tif", "imagecodecs"), ("a.heic", "pillow_heif")])
def test_a_missing_codec_is_named(name, package):
    pytest.importorskip("imagecodecs")
    tifffile.imwrite("a.tif", soup((5, 9), 1024), bitspersample=10)
    Path("a.heic").write_bytes(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic")
    source = f"""
        import sys
        sys.modules[{package!r}] = None
        try:
            pl.load_picture({name!r})
        except pl.FileFormatError as error:
            print(error)
    """
    assert f"install the {package.replace('_', '-')} package" in python(source)


def pages(*kinds, values=DEEP[..., 0], **options):
    """A file with a page for each kind, of which 1 is a thumbnail. Page n is `values` + n."""
    with tifffile.TiffWriter("a.tif", **options) as file:
        for page, kind in enumerate(kinds):
            file.write(values[:: 1 + 3 * kind] + page, subfiletype=kind)
    return "a.tif"


@pytest.mark.parametrize("options", [{}, {"bigtiff": True, "byteorder": ">"}])
def test_thumbnails_are_passed_over(options):
    assert_same(pl.load_picture(pages(1, 0, **options)), DEEP[..., 0] + 1)
    assert_same(pl.load_picture(pages(0, 1, **options)), DEEP[..., 0] + 0)
    assert_same(pl.load_picture(pages(1, 0, 0, **options), frame=2), DEEP[..., 0] + 2)
    with pytest.raises(pl.FileFormatError, match="choose one of 1, 2 with frame"):
        pl.load_picture("a.tif")
    with pytest.raises(pl.FileFormatError, match="only a thumbnail"):
        pl.load_picture(pages(1, **options))


@pytest.mark.parametrize("tags", [[(50706, "B", 4, (1, 4, 0, 0))], []], ids=["DNG", "NEF"])
def test_a_raw_file_is_refused(tags):
    with tifffile.TiffWriter("a.dng") as file:
        file.write(soup((4, 4, 3), 256), subfiletype=1, subifds=1, extratags=tags)
        file.write(DEEP[..., 0])
    with pytest.raises(pl.FileFormatError, match=r"camera raw file.*thumbnail.*develop"):
        pl.load_picture("a.dng")


def test_netpbm_pictures_may_follow_one_another():
    Path("a.pgm").write_bytes(b"P5 2 1 255\n\x01\x02P5\n# two\n1 1\n65535\nP5\nP4 3 1\n\x40")
    frames = [pl.load_picture("a.pgm", frame=k).tolist() for k in range(3)]
    assert frames == [[[1, 2]], [[0x5035]], [[255, 0, 255]]]
    with pytest.raises(pl.FileFormatError, match="3 frames"):
        pl.load_picture("a.pgm")


SCENE = np.dstack([photograph((70, 91)), 255 - photograph((70, 91)), photograph((70, 91)) // 2])


@pytest.mark.parametrize("name", ["a.avif", "a.jp2", "a.qoi"])
def test_the_other_formats_of_pillow(name):
    if Image.registered_extensions().get(name[1:]) not in Image.SAVE:
        pytest.skip("this Pillow cannot write it")
    Image.fromarray(SCENE).save(name, quality=100)
    assert abs(pl.load_picture(name).astype(int) - SCENE).mean() < 2


@pytest.mark.parametrize("deep", [False, True])
def test_heic_keeps_its_depth(deep):
    pillow_heif = pytest.importorskip("pillow_heif")
    values = SCENE.astype(np.uint16) * 257 if deep else SCENE
    picture = pillow_heif.from_bytes("RGB;16" if deep else "RGB", (91, 70), values.tobytes())
    picture.save("a.heic", quality=-1, chroma=444)
    assert pl.load_photograph("a.heic").bits == (10 if deep else 8)
    assert abs(pl.load_picture("a.heic", to_bits=8).astype(int) - SCENE).mean() < 2


@pytest.mark.parametrize("codec", ["avif", "jpeg2k"])
def test_depth_that_pillow_cuts_is_told(codec):
    encode = getattr(pytest.importorskip("imagecodecs"), f"{codec}_encode")
    Path("a").write_bytes(encode(SCENE.astype(np.uint16) * 4, bitspersample=10))
    with pytest.warns(UserWarning, match="has 10 bits, of which Pillow reads only 8"):
        pl.load_picture("a")


def test_grey_jpeg_2000_has_its_depth():
    encode = pytest.importorskip("imagecodecs").jpeg2k_encode
    Path("a").write_bytes(encode(values := soup((9, 9), 4096), bitspersample=12, reversible=True))
    assert_same(pl.load_photograph("a").values, values)


def test_a_plug_in_of_the_users_own(monkeypatch):
    class Plain(ImageFile.ImageFile):
        format = "PLAIN"

        def _open(self):
            self._size, self._mode = (2, 1), "L"
            self.tile = [ImageFile._Tile("raw", (0, 0, 2, 1), 6, "L")]

    monkeypatch.setitem(Image.OPEN, "PLAIN", (Plain, lambda start: start[:6] == b"plain\0"))
    Path("a").write_bytes(b"plain\0\x07\x09")
    assert pl.load_picture("a").tolist() == [[7, 9]]


def written(write):
    write(file := io.BytesIO())
    return file.getvalue()


def zipped(name, text):
    def write(file):
        with zipfile.ZipFile(file, "w") as archive:
            archive.writestr(name, text)

    return written(write)


def sound(file):
    with wave.open(file, "wb") as track:
        track.setparams((1, 1, 8000, 0, "NONE", ""))


FOREIGN = {
    "a PDF document": written(lambda file: Image.new("L", (2, 2)).save(file, "pdf")),
    "an icon": written(lambda file: Image.new("L", (16, 16)).save(file, "ico")),
    "a NumPy archive": written(lambda file: np.savez(file, a=[1])),
    "a sound file": written(sound),
    "a Python pickle": pickle.dumps([1]),
    "a ZIP archive": zipped("a.txt", "010"),
    "a Word document": zipped("word/document.xml", ""),
    "an OpenDocument spreadsheet": zipped(
        "mimetype", "application/vnd.oasis.opendocument.spreadsheet"
    ),
    "an old or encrypted Office file": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99),
    "an SVG drawing": b'<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>',
    "a video": b"\0\0\0\x18ftypmp42" + bytes(9),
    "a camera raw file": b"FUJIFILMCCD-RAW 0201" + bytes(9),
    "an archive": gzip.compress(gzip.compress(b"010")),
}


@pytest.mark.parametrize("kind", FOREIGN)
@pytest.mark.parametrize(
    "load", [name for name in pl.__all__ if name.startswith("load_") and name != "load_recipe"]
)
def test_a_file_of_another_kind_is_named(kind, load):
    Path("a").write_bytes(FOREIGN[kind])
    is_read = "SVG" in kind and load in ("load_drawing", "load_motif")
    with pytest.raises(pl.FileFormatError, match="nothing on" if is_read else f"it is {kind}.*; "):
        list(getattr(pl, load)("a"))


@given(
    st.sampled_from([b"", b"\0", b"a\0", b"\xff\xfe", b"\xfe\xff"]),
    st.integers(0, 999),
    st.booleans(),
)
def test_no_binary_file_is_called_text(start, seed, has_nulls):
    noise = soup((300,), 256, seed).tobytes()
    Path("a").write_bytes(start + b"\x07" + (noise if has_nulls else noise.replace(b"\0", b"")))
    with pytest.raises(pl.FileFormatError, match="it is a binary file"):
        pl.load_grid("a")


def test_a_file_that_is_read_only_is_not_replaced():
    pl.save("a.png", [[1]])
    Path("a.png").chmod(0o444)
    Path().chmod(0o777)
    source = """
        import os
        pl.save("b.png", [[0]])  # This loads every module while they can still be read.
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            os.setuid(65534)
        pl.save("c.png", [[0]])
        try:
            pl.save("a.png", [[0]])
        except PermissionError as error:
            print(error.filename)
    """
    assert python(source) == "a.png"
    assert pl.load_grid("a.png").tolist() == [[1]]
