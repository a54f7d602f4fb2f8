"""Writes the device files that `rfcomply init` gives a user to start from."""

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

_COMMENT_COLUMN = 29  # where the comments of template.yaml start
_WORKBOOK_COLUMN_WIDTH = 17


def template_for(path: Path, keys: Iterable[Key], markets: str | None) -> bytes:
    """Return a template in the format of `path`. The YAML form lists `keys` in comments."""
    yaml_text = Path(__file__).with_name("template.yaml").read_text(encoding="utf-8")
    csv_lines = Path(__file__).with_name("template.csv").read_text(encoding="utf-8").splitlines()
    if markets:
        market_entry = f"market: {markets} ".ljust(_COMMENT_COLUMN)
        yaml_text = re.sub(r"(?m)^market: \S+ +", market_entry, yaml_text)
        csv_lines = [f"Market: {markets.replace(',', ' ')}", *csv_lines]
    match path.suffix.lower():
        case ".yaml" | ".yml":
            comments = "".join(f"# {printable(key_line(key))}\n" for key in keys)
            if comments:
                yaml_text += f"\n# Keys that your own rules declare:\n{comments}"
            return yaml_text.encode()
        case ".json":
            content = parse_document(yaml_text, "template.yaml").root | {"format": 1}
            return f"{json.dumps(content, indent=2)}\n".encode()
        case ".csv":
            return _delimited(csv_lines, ",")
        case ".tsv":
            return _delimited(csv_lines, "\t")
        case ".xlsx":
            return _workbook(csv_lines)
    remedy = "end the name in .yaml, .json, .csv, .tsv or .xlsx"
    raise file_error(path, "there is no template in this format", remedy)


def _delimited(csv_lines: list[str], delimiter: str) -> bytes:
    text = "".join(f"{line}\r\n" for line in csv_lines)
    return text.replace(",", delimiter).encode()


def _workbook(csv_lines: list[str]) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title = "Transmitters"
    starts_with_headings = "," in csv_lines[0]  # and not with the line that names the markets
    sheet.freeze_panes = "A2" if starts_with_headings else "A3"
    for line in csv_lines:
        sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    for letter in "ABCDEFG":
        sheet.column_dimensions[letter].width = _WORKBOOK_COLUMN_WIDTH
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def device_text(content: Mapping[str, Any], path: Path) -> str:
    """Write a device file as YAML or JSON. Its values stay text, so that no digit is lost."""
    if path.suffix.lower() == ".json":
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"
    if path.suffix.lower() not in (".yaml", ".yml"):
        raise file_error(path, "what was read is written as YAML or JSON", "end the name in .yaml")
    plain_content = json.loads(json.dumps(content))  # `safe_dump` takes only built-in types
    return str(yaml.safe_dump(plain_content, sort_keys=False, allow_unicode=True, width=100))
