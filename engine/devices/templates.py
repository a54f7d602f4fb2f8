"""Device files to start from."""

import csv
import io
import json
from importlib import resources
from pathlib import Path

from ..documents import parse_document
from ..files import file_error

_TABLE: list[list[str | int]] = [
    [
        "Name",
        "Radio",
        "Frequency (MHz)",
        "Power (dBm)",
        "Tune-up (dB)",
        "Gain (dBi)",
        "Distance (cm)",
    ],
    ["Wi-Fi", "", "2412-2462", 18, 1, 2, 20],
    ["Bluetooth", "", "2402-2480", 8, 0, 2, 20],
]


def template_for(path: Path) -> bytes:
    text = (resources.files(__package__) / "template.yaml").read_text(encoding="utf-8")
    match path.suffix.lower():
        case ".yaml" | ".yml":
            return text.encode()
        case ".json":
            content = parse_document(text, "template.yaml").root | {"format": 1}
            return f"{json.dumps(content, indent=2)}\n".encode()
        case ".csv" | ".tsv" as suffix:
            lines = io.StringIO()
            csv.writer(lines, delimiter="," if suffix == ".csv" else "\t").writerows(_TABLE)
            return lines.getvalue().encode()
        case ".xlsx":
            return _workbook()
    raise file_error(
        path, "no template of this kind", "end the name in .yaml, .json, .csv, .tsv or .xlsx"
    )


def _workbook() -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = "Transmitters", "A2"
    for row in _TABLE:
        sheet.append(row)
    for letter in "ABCDEFG":
        sheet.column_dimensions[letter].width = 17
    workbook.save(content := io.BytesIO())
    return content.getvalue()
