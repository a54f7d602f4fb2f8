"""Frames that wait their turn: in memory while they are few, and then in scratch files."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import polars as pl

from .files import file_error

MEMORY_BYTES = 400_000_000


@contextmanager
def scratch_folder(near: Path | None) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(prefix=".rfcomply-", dir=near) as folder:
            yield Path(folder)
    except (OSError, pl.exceptions.PolarsError) as error:
        # Polars has no exception of its own for a full disk.
        if not isinstance(error, OSError) and "os error" not in str(error):
            raise
        message = f"cannot write: {str(error).splitlines()[0]}"
        raise file_error(
            near or tempfile.gettempdir(), message, "free some disk space there"
        ) from None


class Spool:
    def __init__(self, folder: Path) -> None:
        self.folder, self.room, self.files = folder, MEMORY_BYTES, 0

    def put(self, frame: pl.DataFrame) -> pl.DataFrame | Path:
        self.room -= int(frame.estimated_size())
        if self.room >= 0:
            return frame
        self.files += 1
        frame.write_ipc(path := self.folder / f"spool-{self.files}")
        return path

    @staticmethod
    def drain(held: list[pl.DataFrame | Path]) -> Iterator[pl.DataFrame]:
        """Gives each frame back, and lets go of it."""
        while held:
            item = held.pop(0)
            yield pl.read_ipc(item) if isinstance(item, Path) else item
            if isinstance(item, Path):
                with suppress(PermissionError):  # Windows keeps a file that is still mapped
                    item.unlink()
