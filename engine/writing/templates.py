"""Device files to start from."""

import io
import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import yaml

from ..base.documents import parse_document
from ..base.errors import printable
from ..base.files import file_error
from ..model.keys import Key
from .text.rulesets import key_line


def template_for(path: Path, keys: Iterable[Key], markets: str | None) -> bytes:
    """YAML also names `keys`, in comments."""
    text = Path(__file__).with_name("template.yaml").read_text(encoding="utf-8")
    table = Path(__file__).with_name("template.csv").read_text(encoding="utf-8").splitlines()
    if markets:
        text = re.sub(r"(?m)^market: \S+ +", f"market: {markets} ".ljust(29), text)
        table = [f"Market: {markets.replace(',', ' ')}", *table]
    match path.suffix.lower():
        case ".yaml" | ".yml":
            lines = "".join(f"# {printable(key_line(key))}\n" for key in keys)
            return (
                f"{text}\n# Keys that your own rules declare:\n{lines}" if lines else text
            ).encode()
        case ".json":
            content = parse_document(text, "template.yaml").root | {"format": 1}
            return f"{json.dumps(content, indent=2)}\n".encode()
        case ".csv" | ".tsv" as suffix:
            delimiter = "," if suffix == ".csv" else "\t"
            return "".join(f"{line}\r\n" for line in table).replace(",", delimiter).encode()
        case ".xlsx":
            return _workbook(table)
    raise file_error(
        path,
        "there is no template in this format",
        "end the name in .yaml, .json, .csv, .tsv or .xlsx",
    )


def _workbook(table: list[str]) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = "Transmitters", "A2" if "," in table[0] else "A3"
    for line in table:
        sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    for letter in "ABCDEFG":
        sheet.column_dimensions[letter].width = 17
    workbook.save(content := io.BytesIO())
    return content.getvalue()


def device_text(content: Mapping[str, Any], path: Path) -> str:
    """Everything is written as text, so that no digit is lost."""
    if path.suffix.lower() == ".json":
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise file_error(path, "what was read is written as YAML or JSON", "end the name in .yaml")
    plain = json.loads(json.dumps(content))
    return str(yaml.safe_dump(plain, sort_keys=False, allow_unicode=True, width=100))
