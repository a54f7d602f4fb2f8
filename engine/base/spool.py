"""Keeps data frames for later: in memory while they are few, and then in scratch files."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import polars as pl

from .files import file_error

MEMORY_BYTES = 400_000_000


@contextmanager
def scratch_folder(near: Path | None) -> Iterator[Path]:
    """Yield a temporary folder inside `near`, and report a failed write as an `InputError`."""
    try:
        with tempfile.TemporaryDirectory(prefix=".rfcomply-", dir=near) as folder:
            yield Path(folder)
    except (OSError, pl.exceptions.PolarsError) as error:
        # Polars has no exception of its own for a full disk.
        if not isinstance(error, OSError) and "os error" not in str(error):
            raise
        message = f"cannot write: {str(error).splitlines()[0]}"
        parent = near or tempfile.gettempdir()
        raise file_error(parent, message, "free some disk space there") from None


class Spool:
    """Holds frames in memory up to `MEMORY_BYTES` in all, and writes later ones to a folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._free_bytes = MEMORY_BYTES
        self._file_count = 0

    def put(self, frame: pl.DataFrame) -> pl.DataFrame | Path:
        """Return what to keep for `drain`: the frame itself, or the file that now holds it."""
        self._free_bytes -= int(frame.estimated_size())
        if self._free_bytes >= 0:
            return frame
        self._file_count += 1
        path = self.folder / f"spool-{self._file_count}"
        frame.write_ipc(path)
        return path

    @staticmethod
    def drain(held: list[pl.DataFrame | Path]) -> Iterator[pl.DataFrame]:
        """Yield each frame in turn, removing it from the list and from the disk."""
        while held:
            frame_or_path = held.pop(0)
            if isinstance(frame_or_path, Path):
                yield pl.read_ipc(frame_or_path)
                with suppress(PermissionError):  # Windows keeps a file that is still mapped
                    frame_or_path.unlink()
            else:
                yield frame_or_path
