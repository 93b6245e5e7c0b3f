"""Upgrading recipes of format 1, which do not say what their command chose.

Where a default has changed since, the old one is worked out here, as if the recipe had stored it.
No command knows of the format.
"""

from collections.abc import Mapping
from typing import Any

from ..formats import load_drawing, load_picture
from ..formats._source import InputFile


def chosen_in_format_1(command: tuple[str, ...], values: Mapping[str, Any]) -> dict[str, Any]:
    """What release 0.1 would have chosen, by the name of each option, given a command's values."""
    chosen: dict[str, Any] = {"medium": "pixels"}  # Every picture was taken pixel by pixel.

    def drawing(file: InputFile, usual: str) -> Any:
        figure = usual if values["figure"] == "auto" else values["figure"]
        return load_drawing(file, figure=figure, scale=values["motif_scale"], medium="pixels")

    if command[0] == "channels" and isinstance(values.get("picture"), InputFile):
        chosen["bits"] = 8 * load_picture(values["picture"]).itemsize  # Depths were stretched.
    if command == ("weaving", "stitches") and isinstance(values["grid"], InputFile):
        read = drawing(values["grid"], "ink")  # Doubled stitches were taken for an enlargement.
        if read.figure != "states":
            chosen["motif_scale"] = read.scale
    if command[0] == "growth" and values["outline"] is None:
        chosen["width"] = 100.0
        if values["mask"] is not None and not values["root"]:  # A room had only one root.
            from ..growth._room import Room

            room = Room(mask=drawing(values["mask"], "auto").cells > 0)
            roots = room.environment((), values["width"] or chosen["width"]).roots
            chosen["root"] = roots[:1].tolist()
    return chosen
