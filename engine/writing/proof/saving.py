"""Writes a proof in the format that its file name asks for."""

from datetime import date
from importlib import import_module
from pathlib import Path

from ...audit.proof import Proof
from ...base.files import replacing
from ..exhibit import formats
from ..exhibit.document import Paper
from ..exhibit.saving import report_date, with_printable_texts, writer_for
from .building import build_proof


def write_proof(proof: Proof, path: Path, day: date | str | None, paper: Paper) -> None:
    writer = import_module(f".{writer_for(path)}", formats.__name__)
    document = build_proof(proof, report_date(day), paper)
    with replacing(path) as unfinished:
        rendered = writer.render(with_printable_texts(document))
        unfinished.write_bytes(rendered.content)
