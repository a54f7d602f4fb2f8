"""The text of a Word paragraph as it is shown, and what is attached to it."""

import re
from itertools import groupby
from typing import NamedTuple

from ..cell_grid import raised
from ..content import PRIVATE_SIGNS, sign_in_font
from .equations import equation_text
from .markup import Element
from .styles import WordStyles

NOTE_REFERENCES = ("w:footnoteReference", "w:endnoteReference")
DRAWINGS = ("w:drawing", "w:pict", "w:object")

_SIGNS = {"w:noBreakHyphen": "-", "w:tab": "\t", "w:ptab": "\t", "w:br": "\n", "w:cr": "\n"}
_PRIVATE_SIGN = re.compile(f"[{chr(PRIVATE_SIGNS[0])}-{chr(PRIVATE_SIGNS[-1])}]")
_LONGEST_HEADING = 12  # words
_LEAST_RISE = 4  # half-points, of digits that are raised by hand


class WordParagraph(NamedTuple):
    text: str  # with its tabs and line breaks
    is_heading: bool
    attachments: list[Element]  # drawings, and references to notes and comments
    breaks_before_text: int  # of pages
    breaks: int


class _ParagraphPiece(NamedTuple):
    text: str
    is_raised: bool = False
    is_bold: bool = False


def note_mark(reference: Element) -> str:
    """Return the mark that stands in the text, and again before the note."""
    return f"#{reference.get('w:id')[-1:]}"


def read_paragraph(element: Element, styles: WordStyles, is_laid_out: bool) -> WordParagraph:
    """Read a paragraph. A file that is laid out records where Word last broke its pages."""
    return _ParagraphReader(element, styles, is_laid_out).read()


class _ParagraphReader:
    def __init__(self, element: Element, styles: WordStyles, is_laid_out: bool) -> None:
        self._element = element
        self._styles = styles
        self._is_laid_out = is_laid_out
        self._style_id = element.setting("w:pPr", "w:pStyle") or ""
        self._pieces: list[_ParagraphPiece] = []
        self._attachments: list[Element] = []
        self._breaks = 0
        self._breaks_before_text: int | None = None

    def read(self) -> WordParagraph:
        if not self._is_laid_out and self._element.switch("w:pPr", "w:pageBreakBefore"):
            self._breaks += 1
        for child in self._element.find("w:r", "m:oMath", "m:oMathPara"):
            if child.tag == "w:r":
                self._add_run(child)
            else:
                self._add(_ParagraphPiece(equation_text(child, self._text_in_equation)))
        before_text = self._breaks if self._breaks_before_text is None else self._breaks_before_text

        text = self._joined_text()
        is_bold = all(piece.is_bold for piece in self._pieces if piece.text.strip())
        is_bold_line = is_bold and 0 < len(text.split()) <= _LONGEST_HEADING
        is_heading = is_bold_line or self._styles.is_heading(self._style_id)
        return WordParagraph(text, is_heading, self._attachments, before_text, self._breaks)

    def _add(self, piece: _ParagraphPiece) -> None:
        if self._breaks_before_text is None and piece.text.strip():
            self._breaks_before_text = self._breaks
        if piece.text:
            self._pieces.append(piece)

    def _add_run(self, run: Element) -> None:
        formatting = self._styles.formatting(run, self._style_id)
        is_moved_up = _rise(run) >= _LEAST_RISE
        for child in _contents(run):
            if self._is_page_break(child):
                self._breaks += 1
            if child.tag == "w:commentReference":
                self._attachments.append(child)
            elif not formatting.is_shown:
                continue
            elif child.tag in DRAWINGS:
                self._attachments.append(child)
            elif child.tag in NOTE_REFERENCES:
                self._attachments.append(child)
                self._add(_ParagraphPiece(f" {note_mark(child)}", is_bold=True))
            else:
                text = _text(child, formatting.font)
                is_raised = formatting.is_superscript or (is_moved_up and self._is_exponent(text))
                self._add(
                    _ParagraphPiece(text, is_raised and child.tag != "w:tab", formatting.is_bold)
                )

    def _is_exponent(self, text: str) -> bool:
        follows_term = bool(self._pieces) and self._pieces[-1].text[-1].isalnum()
        return follows_term and bool(re.fullmatch(r"[-−]?\d\d?", text))

    def _is_page_break(self, element: Element) -> bool:
        if self._is_laid_out:
            return element.tag == "w:lastRenderedPageBreak"
        return element.tag == "w:br" and element.get("w:type") == "page"

    def _text_in_equation(self, run: Element) -> str:
        # A tracked change to an equation is inside the run, with the run's formatting.
        change = run.child("w:ins")
        formatting = self._styles.formatting(change or run, self._style_id)
        self._attachments += run.find("w:commentReference")
        if not formatting.is_shown:
            return ""
        return "".join(_text(child, formatting.font) for child in run.find("m:t", "w:t", "w:sym"))

    def _joined_text(self) -> str:
        texts = []
        for is_raised, pieces in groupby(self._pieces, key=lambda piece: piece.is_raised):
            text = "".join(piece.text for piece in pieces)
            if is_raised:
                space_after = text[len(text.rstrip()) :]
                text = raised(text) + space_after
            texts.append(text)
        return "".join(texts)


def _contents(run: Element) -> list[Element]:
    contents = []
    for child in run.children:
        if child.tag == "mc:AlternateContent":
            choice = child.child("mc:Choice")
            contents += choice.children if choice else []
        elif child.tag == "w:ruby":
            base = child.child("w:rubyBase")
            contents += base.find("w:t") if base else []
        else:
            contents.append(child)
    return contents


def _rise(run: Element) -> int:
    position = run.setting("w:rPr", "w:position") or ""
    return int(position) if position.isdecimal() else 0


def _text(element: Element, font: str) -> str:
    """Return what one child of a run shows."""
    if element.tag in ("w:t", "m:t"):
        text = element.text
        if font == "Symbol" and text.isascii():
            return "".join(sign_in_font(ord(character), font) for character in text)
        return _PRIVATE_SIGN.sub(lambda sign: sign_in_font(ord(sign[0]), font), text)
    if element.tag == "w:sym":
        code = int(element.get("w:char"), 16)
        if code in PRIVATE_SIGNS or code <= 0xFF:
            return sign_in_font(code, element.get("w:font"))
        return chr(code)
    if element.tag == "w:fldChar":
        return _form_field_text(element)
    return _SIGNS.get(element.tag, "")


def _form_field_text(field: Element) -> str:
    """A check box or a list keeps its value in its settings. Other fields have theirs in runs."""
    check_box = field.child("w:ffData", "w:checkBox")
    if check_box:
        is_checked = check_box.switch("w:checked")
        if is_checked is None:
            is_checked = check_box.switch("w:default")
        return "☒" if is_checked else "☐"

    choices = field.child("w:ffData", "w:ddList")
    if choices:
        chosen = int(choices.setting("w:result") or choices.setting("w:default") or 0)
        entries = list(choices.find("w:listEntry"))
        if 0 <= chosen < len(entries):
            return entries[chosen].get("w:val")
    return ""
