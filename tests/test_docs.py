"""Runs the docs, page by page, so that they cannot go stale."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from support import EXAMPLES, ROOT, edit

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def run_console(cli, block):
    for part in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, *shown = part.splitlines()
        program, *arguments = shlex.split(command)
        assert program == "rfcomply"
        done = cli(*arguments)
        assert shown or done.code != 2, done.err
        for line in shown:
            assert line in done.out + done.err, f"{command}\n{done.out}{done.err}"


def apply_diff(block):
    header, body = block.split("\n", 1)
    for old, new in re.findall(r"^-(.*)\n((?:\+.*\n)+)", body, re.MULTILINE):
        added = "\n".join(line[1:] for line in new.splitlines())
        edit(Path(header.removeprefix("--- ")), old, added)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(text_of(p))], ids=lambda p: p.name
)
def test_commands_print_what_the_page_shows(cli, page):
    shutil.copytree(EXAMPLES, "examples")
    for language, block in BLOCK.findall(text_of(page)):
        if language == "console":
            run_console(cli, block)
        elif language == "python":
            exec(block, {})
        elif language == "diff":
            apply_diff(block)
        elif named := re.match(r"# (\S+\.\w+)\n", block):
            Path(named[1]).parent.mkdir(exist_ok=True)
            Path(named[1]).write_text(block[named.end() :], encoding="utf-8")


def test_the_table_of_rulesets_is_current(cli):
    assert cli("rules", "list", "--format", "markdown").out in text_of(ROOT / "docs/markets.md")


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)", text_of(page))]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", text_of(page)), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_to_sections_lead_to_a_heading(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", text_of(page)):
        assert anchor in anchors_of(page.parent / target if target else page)
