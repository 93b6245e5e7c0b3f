"""The public ``load_*`` functions, which go by a file's content."""
