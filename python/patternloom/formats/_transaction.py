"""Writing all of a job's files or none, and never over one that the job reads."""

import errno
import os
import random
import shutil
import stat
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Self

from .._shared.errors import Argument, BadValueError, quote
from ._disk import Data, FilePath, as_path
from ._lock import locked

if TYPE_CHECKING:
    from ._source import InputFile

#: The hidden names, in a folder that is owned, of its lock and of the folder of unfinished files.
_LOCK, _STAGING = ".patternloom.lock", ".patternloom.part"
#: The seconds between tries to replace a file. On Windows, a virus scanner or a viewer that has it
#: open for a moment forbids that.
_RETRY_DELAYS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
#: The generator of temporary names. A forked child has the same one, so a name has the process's
#: number too.
_NAME_RNG = random.Random()


def write(path: FilePath, *pieces: Data) -> None:
    """Write one file atomically, so that a failure harms nothing."""
    with Transaction() as files:
        files.write(str(as_path(path)), pieces)


class _Staged(NamedTuple):
    """A file that is written under a temporary name, and is yet to take its place."""

    #: The path as it was given, and where that leads.
    path: str
    target: str
    temporary: str
    #: Whether a file is there already.
    replaces: bool

    @property
    def backup(self) -> str:
        return f"{self.temporary}.old"


class Transaction:
    """The files of one job. They all take their places when its block ends, or none if it fails.

    Paths are kept as text, since for a small file a `Path` costs as much as the writing.
    """

    def __init__(self, inputs: Iterable["InputFile"] = ()) -> None:
        #: The files and folders that the job reads.
        self.inputs = list(inputs)
        self._planned = dict[Path, str]()
        self._staged, self._streams = list[_Staged](), list[tuple[str, Sequence[Data]]]()
        self._staging: str | None = None
        self._new_folders, self._tidying = list[Path](), ExitStack()
        self._tidying.callback(self._remove_new_folders)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        with self._tidying:
            try:
                if failure is None:
                    self._commit()
            finally:
                for file in self._staged:
                    _remove(file.temporary)

    def plan(self, argument: str, path: Path) -> None:
        """Refuse, before any work is done, a file that cannot or must not be written."""
        self._spare_inputs(argument, path)
        for other, name in self._planned.items():
            if _is_same_file(path, other):
                raise BadValueError(argument, "and ", Argument(name), " must be two files")
        with _naming(path):
            os.stat(os.path.dirname(os.path.realpath(path)))
        self._planned[path] = argument

    def _spare_inputs(self, argument: str, path: Path) -> None:
        if os.path.isfile(path) and any(file.includes(path) for file in self.inputs):
            raise BadValueError(argument, f"would replace {path}, which is an input")

    def make_folder(self, folder: Path) -> None:
        """Make a folder and its parents, if need be. A failure removes them again."""
        self._new_folders += (p for p in [folder, *folder.parents] if not os.path.lexists(p))
        with _naming(folder):
            folder.mkdir(parents=True, exist_ok=True)

    def own(self, argument: str, folder: Path) -> None:
        """Become the only writer of a folder, in which all of the job's files are to be."""
        self.make_folder(folder)
        staging = os.path.join(folder, _STAGING)
        try:
            with _naming(folder):
                if self._tidying.enter_context(locked(os.path.join(folder, _LOCK))):
                    shutil.rmtree(staging, ignore_errors=True)  # A writer that was killed left it.
                os.mkdir(staging)
        except (BlockingIOError, FileExistsError) as error:
            remedy = f", or else remove {staging}" * isinstance(error, FileExistsError)
            problem = f"{quote(str(folder))} is being written by another run; choose another"
            raise BadValueError(argument, problem + remedy) from None
        self._tidying.callback(shutil.rmtree, staging, ignore_errors=True)
        self._staging = staging + os.sep

    def write(self, path: str, pieces: Sequence[Data], argument: str = "path") -> None:
        """Write a file under a temporary name. A pipe or a device is fed at the end instead."""
        with _naming(path):
            target, mode = _resolve_link(path)
            if mode is not None:
                if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
                    self._streams.append((path, pieces))
                    return
                self._spare_inputs(argument, Path(path))
                if stat.S_ISDIR(mode) or not os.access(target, os.W_OK):  # Renaming would not ask.
                    number = errno.EISDIR if stat.S_ISDIR(mode) else errno.EACCES
                    raise OSError(number, os.strerror(number))
            if self._staging and mode is None and target == path:
                temporary = f"{self._staging}{len(self._staged)}"
            else:
                folder, name = os.path.split(target)
                token = f"{_NAME_RNG.getrandbits(48):x}{os.getpid()}"
                temporary = os.path.join(folder, f".{name[:50]}.{token}.part")
            self._staged.append(_Staged(path, target, temporary, mode is not None))
            _create(temporary, pieces)
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))

    def _commit(self) -> None:
        """Rename the files in order. Until the last is in place, a failure undoes the rest."""
        for path, pieces in self._streams:
            with _naming(path), open(path, "wb") as stream:
                stream.writelines(pieces)
        begun = list[_Staged]()
        try:
            for file in self._staged:
                with _naming(file.path):
                    # On a disk that ignores case, two new names may prove to be one.
                    if begun and not file.replaces and os.path.lexists(file.target):
                        raise OSError(errno.EEXIST, "another file has just taken this name")
                    begun.append(file)
                    if file.replaces and file is not self._staged[-1]:
                        _link_or_copy(file.target, file.backup)
                    _replace(file.temporary, file.target)
        except BaseException:
            if os.path.lexists(self._staged[-1].temporary):
                while begun:
                    _undo(begun.pop())
            raise
        finally:
            for file in begun:
                if file.replaces:
                    _remove(file.backup)
        self._staged.clear()
        self._new_folders.clear()

    def _remove_new_folders(self) -> None:
        for folder in self._new_folders:
            with suppress(OSError):  # Another program has put something in it.
                folder.rmdir()


def _undo(file: _Staged) -> None:
    """Put back what was in a file's place. If that fails, its backup is left."""
    if os.path.lexists(file.temporary):
        _remove(file.backup)
    elif file.replaces:
        with suppress(OSError):
            _replace(file.backup, file.target)
    else:
        _remove(file.target)


@contextmanager
def _naming(path: FilePath) -> Iterator[None]:
    """Make an `OSError` name the file that was asked for, and not a temporary one."""
    try:
        yield
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None


def _is_same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))


def _resolve_link(path: str) -> tuple[str, int | None]:
    """The file that a path leads to, and its mode if it exists."""
    target = path
    try:
        mode = os.lstat(path).st_mode
        if stat.S_ISLNK(mode):
            target = os.path.realpath(path)
            mode = os.stat(path).st_mode
    except FileNotFoundError:
        return target, None
    return target, mode


def _create(path: str, pieces: Sequence[Data]) -> None:
    """Write a new file. A small one takes three system calls, where `open` would make six."""
    handle = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), 0o666)
    try:
        for piece in [b"".join(pieces)] if sum(map(len, pieces)) < 1 << 16 else pieces:
            rest = memoryview(piece).cast("B")
            while rest:
                rest = rest[os.write(handle, rest) :]
    finally:
        os.close(handle)


def _replace(source: str, target: str) -> None:
    for delay in _RETRY_DELAYS:
        try:
            return os.replace(source, target)
        except PermissionError:
            time.sleep(delay)
    return os.replace(source, target)


def _link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:  # Some disks have no links.
        shutil.copy2(source, target)


def _remove(path: str) -> None:
    with suppress(OSError):
        os.unlink(path)
