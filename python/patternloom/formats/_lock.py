"""A lock between processes, which the system lets go of if its holder dies."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

#: What a disk answers if it has no locks at all, as some network disks do.
_UNSUPPORTED = (errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EINVAL)

if sys.platform == "win32":
    import msvcrt

    def _lock(handle: int) -> None:
        os.lseek(handle, 0, os.SEEK_SET)
        try:
            msvcrt.locking(handle, msvcrt.LK_NBLCK, 1)
        except PermissionError:
            raise BlockingIOError from None

else:
    import fcntl

    def _lock(handle: int) -> None:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)


@contextmanager
def locked(path: str) -> Iterator[bool]:
    """Hold a lock file, and remove it afterwards. Raise `BlockingIOError` if another holds it.

    The block is told whether the lock holds, which it does unless the disk has no locks.
    """
    while True:
        with open(path, "ab") as file:
            holds = _try_lock(file.fileno())
            # The last holder may have removed the file since it was opened here.
            if not _is_named(file.fileno(), path):
                continue
            try:
                yield holds
            finally:
                if os.name == "nt":  # Windows removes a file only if nobody has it open.
                    file.close()
                with suppress(OSError):
                    os.unlink(path)
            return


def _try_lock(handle: int) -> bool:
    try:
        _lock(handle)
    except OSError as error:
        if error.errno in _UNSUPPORTED:
            return False
        raise
    return True


def _is_named(handle: int, path: str) -> bool:
    try:
        return os.path.samestat(os.fstat(handle), os.stat(path))
    except FileNotFoundError:
        return False
