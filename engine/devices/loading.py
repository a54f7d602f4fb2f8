"""Opens a device file by its kind."""

import os
from pathlib import Path

from ..documents import read_document
from .model import Device
from .yaml_reader import device_from


def load_device(path: str | os.PathLike[str]) -> Device:
    """Read and check a device file. Raises `InputError` with every problem found."""
    return device_from(read_document(Path(path)))
