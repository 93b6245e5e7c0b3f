"""The start of the ``patternloom`` process, and of ``python -m patternloom``."""

import gc
import os


def start() -> None:
    """Run the command line, with settings that only the owner of a process may make."""
    # NumPy's BLAS would start a thread for each core. They spin for a while, and get no work here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage, so collecting often only slows the start.
    gc.set_threshold(1_000_000)
    from .cli import main

    try:
        main()
    finally:
        gc.freeze()  # Nor is there any need to search them all again on the way out.


if __name__ == "__main__":
    start()
