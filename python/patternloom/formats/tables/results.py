"""Tables of observers' results."""

import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import zip_longest
from statistics import fmean
from unicodedata import normalize

import numpy as np

from ..._shared.arrays import Floats
from ..._shared.errors import (
    Argument,
    ArgumentWarning,
    BadTypeError,
    BadValueError,
    FileFormatError,
    quote,
)
from ..._shared.log import log
from ...channels import Comparisons, Ranks
from . import csv_writer, delimited
from .delimited import Row

Results = Mapping[str, Comparisons] | Mapping[str, Ranks]

#: Headings that are never taken for a picture, so that pooling over them is no surprise.
_PEOPLE_AND_TRIALS = re.compile(
    "observer|subj|participant|rater|viewer|user|person|session|block|trial|rep|run|date|time|rt$"
)
#: The column that each heading stands for, once it is in lower case and has only its letters.
_HEADINGS = {
    **dict.fromkeys(["picture", "image", "photo", "stimulus", "scene"], "picture"),
    # These name the picture, unless another column does or each S/N has a file of its own.
    **dict.fromkeys(["file", "filename", "path", "filepath", "name"], "file"),
    **dict.fromkeys(["img", "pic", "stim", "photograph", "item"], "file"),
    **dict.fromkeys(["snr", "sn", "snrdb", "sndb"], "snr"),
    **dict.fromkeys(["rank", "ranks", "meanrank"], "rank"),
    **dict.fromkeys(["preferred", "preference", "choice"], "preferred"),
    "bsc": "bsc",
    "gaussian": "gaussian",
}
#: What a spreadsheet's row of totals is called, and its other summaries.
_TOTAL = r"(?:sub)?tota+l[se]?|sum|summe|somme|gesamt\w*|ergebnis"
_SUMMARY = rf"{_TOTAL}|all|overall|means?|average|avg|median|mittelwert|moyenne|sd|sem?|min|max"
_LAYOUTS = (("rank",), ("preferred",), ("bsc", "gaussian"))


def _canonical_heading(field: str) -> str | None:
    letters = re.sub("[^a-z]", "", field.lower())
    if known := _HEADINGS.get(letters) or _HEADINGS.get(re.sub("name$|file$", "", letters)):
        return known
    stem = re.sub("(file|name|path|id|no|number)+$", "", letters)
    return "file" if _HEADINGS.get(stem) in ("picture", "file") else None


def _headings(row: Row) -> list[str | None]:
    named = row.fields[: max((k for k, field in enumerate(row.fields, 1) if field), default=0)]
    return list(map(_canonical_heading, named))


def split_rows(text: str) -> Iterator[list[Row]]:
    """The rows that a text has with each delimiter. The header will show which is meant."""
    return (delimited.read_rows(text, delimiter) for delimiter in "\t;,| ")


def _find_header(candidates: Iterable[list[Row]]) -> tuple[Row, list[Row]]:
    """Find the header in the first candidate table that has one, and the rows below it."""
    for candidate in candidates:
        rows = [row for row in candidate if any(row.fields)]
        for index, row in enumerate(rows):
            named = set(_headings(row))
            if "snr" in named and any(named.issuperset(layout) for layout in _LAYOUTS):
                return row, rows[index + 1 :]
    raise FileFormatError(
        "no row names the columns: snr, and either rank, or preferred, or bsc and gaussian"
    )


def _resolve_headings(header: Row, rows: list[Row], picture_column: str | None) -> list[str | None]:
    """The column that each heading stands for, with "picture" for that of the pictures, if any."""
    headings = _headings(header)
    if picture_column is not None:
        names = [field.casefold() for field in header.fields]
        if picture_column.casefold() not in names:
            found = f"its columns are {quote(header.fields)}, and "
            raise FileFormatError(found, Argument("picture_column"), f" is {picture_column!r}")
        headings = [None if heading == "picture" else heading for heading in headings]
        headings[names.index(picture_column.casefold())] = "picture"
    levels = delimited.column(rows, _headings(header).index("snr"))
    for index, heading in enumerate([] if "picture" in headings else headings):
        if heading == "file" and _spans_levels(delimited.column(rows, index), levels):
            headings[index] = "picture"
            break
    return headings


def _spans_levels(names: list[str], levels: list[str]) -> bool:
    """Whether a column could name pictures, each of which is seen at several S/N if any is."""
    is_one_level = len(set(levels)) == 1
    return all(names) and (
        is_one_level or len(set(zip(names, levels, strict=True))) > len(set(names))
    )


def _report_ignored_columns(
    header: Row, rows: list[Row], headings: list[str | None], used: set[str]
) -> None:
    """Name the columns that are ignored, and warn if one of them may tell pictures apart."""
    ignored = [k for k, heading in enumerate(headings) if heading not in used and header.fields[k]]
    if ignored:
        names = ", ".join(quote(header.fields[k]) for k in ignored)
        log.info("Ignored the column%s %s.", "s" * (len(ignored) > 1), names)
    levels = delimited.column(rows, headings.index("snr"))
    for index in [] if "picture" in headings else ignored:
        name, values = header.fields[index], delimited.column(rows, index)
        is_known = _PEOPLE_AND_TRIALS.match(name.lower())
        if not is_known and len(set(values)) > 1 and _spans_levels(values, levels):
            pooled = f"the column {quote(name)} is ignored, so rows that differ in it are pooled; "
            remedy = "if it names the pictures, give ", Argument("picture_column", name)
            warnings.warn(ArgumentWarning(pooled, *remedy), stacklevel=2)


def _drop_remarks(
    rows: list[Row], headings: list[str | None], layout: tuple[str, ...]
) -> list[Row]:
    """Leave out a row of units under the header, and rows of totals or means, with a warning."""
    snr, columns = headings.index("snr"), [headings.index(name) for name in layout]
    names = delimited.column(rows, headings.index("picture")) if "picture" in headings else []
    keys = list(zip_longest(names, (_parse_number(row.get(snr)) for row in rows), fillvalue=""))
    values = [[_parse_number(row.get(k)) for k in columns] for row in rows]
    levels = Counter(name for name, level in set(keys) if level is not None)
    has_several = max(levels.values(), default=0) > 1
    # A row with no S/N cannot be a result, nor can one whose picture has no other S/N.
    is_stray = [level is None or (has_several and levels[name] < 2) for name, level in keys]
    is_total = [_mentions(row, _TOTAL) for row in rows]

    # The sums of the results: of them all, of each picture, of each S/N, and of each pair.
    sums: dict[object, Floats] = defaultdict(lambda: np.zeros(len(columns)))
    for at, (name, level) in enumerate(keys if any(is_stray + is_total) else []):
        if not (is_stray[at] or is_total[at] or None in values[at]):
            for group in (None, name, level, (name, level)):
                sums[group] += np.array(values[at])

    def is_sum(at: int, *groups: object) -> bool:
        known = (sums[group] for group in groups if group in sums and None not in values[at])
        return any(np.allclose(total, np.array(values[at])) for total in known)

    found = {}
    for at, (name, level) in enumerate(keys):
        is_vote = rows[at].get(columns[0]).lower() in ("bsc", "gaussian")
        if at == 0 and level is None and not is_vote and set(values[0]) == {None}:
            found[at] = "units"
        elif (is_total[at] and is_sum(at, level, (name, level))) or (
            is_stray[at]
            and not is_vote
            and (_mentions(rows[at], _SUMMARY) or is_sum(at, None, name))
        ):
            found[at] = "totals"
    if found:
        lines = ", ".join(f"line {rows[at].line} ({what})" for at, what in list(found.items())[:5])
        more = f" and {len(found) - 5:,} more" * (len(found) > 5)
        warnings.warn(f"passed over rows that are no results: {lines}{more}", stacklevel=3)
    return [row for at, row in enumerate(rows) if at not in found]


def _mentions(row: Row, words: str) -> bool:
    return re.search(rf"(?i)\b(?:{words})\b", " ".join(row.fields)) is not None


def decode(candidates: Iterable[list[Row]], picture_column: str | None) -> Results:
    """Read results, pooling the rows of one picture and S/N: ranks are averaged, counts added."""
    header, rows = _find_header(candidates)
    delimited.require_even_rows([header, *rows])
    # A row of units or totals may have no name, and has no say in which column names the pictures.
    snr = _headings(header).index("snr")
    readings = [row for row in rows if _parse_number(row.get(snr)) is not None]
    headings = _resolve_headings(header, readings, picture_column)
    if "snr" not in headings or not any(set(headings).issuperset(each) for each in _LAYOUTS):
        raise FileFormatError(Argument("picture_column"), " names a column of the results")
    layout, *others = (names for names in _LAYOUTS if set(headings).issuperset(names))
    if others or any(headings.count(name) > 1 for name in ("picture", "snr", *layout)):
        raise header.error(f"keep one kind of result, and each column once: {quote(header.fields)}")
    rows = _drop_remarks(rows, headings, layout)
    if not rows:
        raise header.error("there is nothing below the header")
    _report_ignored_columns(header, rows, headings, {"picture", "snr", *layout})

    found: dict[str, dict[float, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
    for row in rows:
        if any(row.fields[len(headings) :]):
            raise row.error("the row is longer than the header; is a decimal comma unquoted?")
        name = "picture"
        if "picture" in headings:
            field = _field(row, headings.index("picture"))
            name = normalize("NFC", csv_writer.unescape_formula(field))
        if layout == ("preferred",):
            values = _vote(row, headings.index("preferred"))
        else:
            read = _number if layout == ("rank",) else _count
            values = [read(row, headings.index(column)) for column in layout]
        found[name][_number(row, headings.index("snr"))].append(values)

    if len({" ".join(name.lower().split()) for name in found}) < len(found):
        raise FileFormatError(
            f"two pictures' names differ only in case or spaces: {quote([*found])}"
        )
    ranks, comparisons = {}, {}
    for name, levels in found.items():
        columns = [list(zip(*values, strict=True)) for values in levels.values()]
        try:
            if layout == ("rank",):
                for rank in (rank for (given,) in columns for rank in given):
                    if not 1 <= rank <= len(levels):
                        raise BadValueError(
                            "a rank", f"must be from 1 to {len(levels)}, not {rank:g}"
                        )
                ranks[name] = Ranks(list(levels), [fmean(given) for (given,) in columns])
            else:
                bsc, gaussian = ([sum(column[side]) for column in columns] for side in (0, 1))
                comparisons[name] = Comparisons(list(levels), bsc, gaussian)
        except BadValueError as error:
            raise FileFormatError(f"for {quote(name)}, {error}") from None
    return ranks or comparisons


def _field(row: Row, index: int) -> str:
    if not row.get(index):
        raise row.error("the field is empty", index)
    return row.fields[index]


def _parse_number(field: str) -> float | None:
    return delimited.parse_number(field.lower().removesuffix("db").rstrip())


def _number(row: Row, index: int) -> float:
    if (value := _parse_number(field := _field(row, index))) is None:
        raise row.error(f"expected a number, not {quote(field)}", index)
    return value


def _count(row: Row, index: int) -> float:
    if re.search(r"[.,][0-9]{3}$|^[-−]", row.get(index)):
        raise row.error(f"write a count in plain digits, not as {quote(row.fields[index])}", index)
    return _number(row, index)


def _vote(row: Row, index: int) -> list[float]:
    if (word := _field(row, index).lower()) not in ("bsc", "gaussian"):
        raise row.error(f"expected bsc or gaussian, not {quote(row.fields[index])}", index)
    return [float(word == "bsc"), float(word == "gaussian")]


def encode(results: Mapping[str, Comparisons | Ranks]) -> bytes:
    """Encode results as CSV, with a row for each picture and S/N."""
    kinds = {type(result) for result in results.values()}
    if kinds not in ({Ranks}, {Comparisons}):
        raise BadTypeError(
            "thing", f"must map names to Ranks or to Comparisons, not {quote(results)}"
        )
    header = ["picture", "snr", *(["rank"] if kinds == {Ranks} else ["bsc", "gaussian"])]
    rows = [
        [str(name), *(int(value) if value.is_integer() else value for value in row)]
        for name, result in results.items()
        for row in zip(*vars(result).values(), strict=True)
    ]
    return csv_writer.encode([header, *rows])
