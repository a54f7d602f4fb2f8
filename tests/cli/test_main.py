"""The program starts without heavy libraries, prints in any code page, and exits 2 on a fault."""

import os
import subprocess
import sys

import pytest

from support import HOSTILE_NAME, tx, write_device


def test_the_command_prints_in_a_windows_code_page_and_imports_no_heavy_library(tmp_path):
    path = write_device(tmp_path / "d.json", tx("1 GHz", "1 W", "1 m", name=HOSTILE_NAME))
    command = [
        sys.executable,
        "-X",
        "importtime",
        "-c",
        "from rfcomply.cli.main import start; start()",
    ]
    environment = os.environ | {"PYTHONIOENCODING": "cp437"}
    done = subprocess.run(
        [*command, "evaluate", path], capture_output=True, env=environment, check=True
    )
    assert b"\\u5929" in done.stdout
    for heavy in (b"matplotlib", b"typst", b"docx", b"openpyxl", b"polars"):
        assert heavy not in done.stderr


class PanicException(BaseException):
    pass


@pytest.mark.parametrize("fault", [PanicException, ImportError, EOFError, MemoryError])
def test_every_fault_of_our_own_exits_2(cli, monkeypatch, fault):
    def crash(*_):
        raise fault

    monkeypatch.delenv("RFCOMPLY_DEBUG")
    monkeypatch.setattr("rfcomply.cli.evaluate.evaluate_file", crash)
    assert cli("evaluate", "d.yaml").code == 2
