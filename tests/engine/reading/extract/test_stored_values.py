"""A workbook's formulas and shared texts give what a reader sees.

The arithmetic is in made_workbooks.py.
"""

import struct

from made_workbooks import (
    FORMULA,
    HEAD,
    RATIO,
    ROW,
    Page,
    Struck,
    change_parts,
    judged,
    ratios,
    xls,
    xlsx,
)

from rfcomply.engine import load_device
from support import refusal


def test_a_formula_with_no_stored_value_is_refused(workbook):
    path = workbook(Page([[*HEAD, "Tolerance (dB)"], [*ROW, FORMULA]]))
    assert "(cell F2): this formula has no stored value" in refusal(load_device, path)


def test_an_empty_result_is_real_in_a_calculated_xls(tmp_path):
    rows = [[*HEAD, "Tolerance (dB)"], ["A", 2412, 26, FORMULA, 20, FORMULA]]
    xls(path := tmp_path / "t.xls", [Page(rows)])
    empty_result = bytes.fromhex("030000000000ffff")
    path.write_bytes(path.read_bytes().replace(empty_result, struct.pack("<d", 6), 1))
    assert ratios(judged(path)) == [RATIO]


def test_a_shared_text_takes_the_strike_of_its_cell_where_it_has_no_font(tmp_path):
    """Excel saves a cell so when its first characters are struck."""
    xlsx(path := tmp_path / "t.xlsx", [Page([HEAD, [*ROW[:4], Struck(4020)]])])
    runs = '<r><t>40</t></r><r><rPr><sz val="11"/></rPr><t>20</t></r>'
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"

    def change(parts):
        name = "xl/worksheets/sheet1.xml"
        parts[name] = parts[name].replace(b't="n"><v>4020<', b't="s"><v>0<')
        parts["xl/sharedStrings.xml"] = f'<sst xmlns="{space}"><si>{runs}</si></sst>'
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        declared = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
            b"</Types>", declared.encode()
        )

    change_parts(path, change)
    assert ratios(judged(path)) == [RATIO]
