"""A notebook shows a result as a table, with the user's text escaped.

At 20 cm, 1 W of EIRP gives 1000 / (4 pi 400) = 0.1989 mW/cm2.
"""

from rfcomply.engine import evaluate
from support import MARKUP_DEVICE


def test_a_notebook_shows_a_table_of_text():
    shown = evaluate(MARKUP_DEVICE, "fcc-mpe")._repr_html_()
    assert all(part in shown for part in ("<table", "0.1989", "&lt;i&gt;"))
    assert "<i>" not in shown
