"""Reading and writing files. The functions here are also at the top of the package."""

from ._load import load_grid, load_motif, load_picture
from ._save import save, save_picture

__all__ = ["load_grid", "load_motif", "load_picture", "save", "save_picture"]
