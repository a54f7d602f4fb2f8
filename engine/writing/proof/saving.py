"""Writes a proof in the format that its file name asks for."""

from datetime import date
from importlib import import_module
from pathlib import Path

from ...audit.proof import Proof
from ...base.files import replacing
from ..exhibit import formats
from ..exhibit.document import Paper
from ..exhibit.saving import inert, report_date, writer_for
from .building import build_proof


def write_proof(proof: Proof, path: Path, day: date | str | None, paper: Paper) -> None:
    writer = import_module(f".{writer_for(path)}", formats.__name__)
    document = build_proof(proof, report_date(day), paper)
    with replacing(path) as scratch:
        scratch.write_bytes(writer.render(inert(document)).content)
