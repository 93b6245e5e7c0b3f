"""The program that draws one SVG file for `resvg`. It imports only the core, so it starts at once.

It reads the arguments of ``draw_svg`` on its standard input, and writes the result on its output.
"""

import marshal
import os
import signal
import sys
from _thread import start_new_thread
from importlib.machinery import ExtensionFileLoader, ModuleSpec

READY = b"ready"
#: The bytes of memory that a user's drawing may take, on Linux. Others do not enforce a limit.
MAX_MEMORY = 3 << 30


def _end_with_parent() -> None:
    os.read(0, 1)  # The parent sends no more, so this returns only when it is gone.
    os._exit(1)


def main() -> None:
    """Draw one file, with the extension module whose path is the program's argument."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    loader = ExtensionFileLoader("_core", sys.argv[1])
    core = loader.create_module(ModuleSpec("_core", loader, origin=sys.argv[1]))
    loader.exec_module(core)
    output = sys.stdout.buffer
    output.write(READY)
    output.flush()
    *request, is_limited = marshal.load(sys.stdin.buffer)
    start_new_thread(_end_with_parent, ())
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        if is_limited and not 0 <= resource.getrlimit(resource.RLIMIT_DATA)[0] < MAX_MEMORY:
            resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    marshal.dump(core.draw_svg(*request, is_limited), output)
    output.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
