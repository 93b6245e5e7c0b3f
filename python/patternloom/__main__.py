"""The start of the ``patternloom`` process, and of ``python -m patternloom``."""

import gc
import os
import signal


class _Terminated(BaseException):
    """Raised by a signal to end the process, so that unfinished files are removed first."""


def _terminate(number: int, _: object) -> None:
    signal.signal(number, signal.SIG_IGN)  # It is often sent twice.
    raise _Terminated(number)


def start() -> None:
    """Run the command line, with settings that only the owner of a process may make."""
    # NumPy's BLAS would start a thread for each core. They spin for a while, and get no work here.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and little garbage, so collecting often only slows the start.
    gc.set_threshold(1_000_000)
    from .cli import main

    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) is signal.SIG_DFL:
            signal.signal(number, _terminate)
    try:
        main()
    except _Terminated as ending:
        signal.signal(ending.args[0], signal.SIG_DFL)
        signal.raise_signal(ending.args[0])
    finally:
        gc.freeze()  # Nor is there any need to search them all again on the way out.


if __name__ == "__main__":
    start()
