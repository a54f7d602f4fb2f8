"""Starts a new rule file as a copy of another, changing only the lines that must change."""

import json
import re
from collections.abc import Callable, Mapping
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import yaml

from ..base.arguments import as_date
from ..base.documents import LOADER, parse_document, yaml_source
from ..base.errors import InputError, Problem
from ..base.files import make_folder, refuse_to_overwrite, write_atomically
from ..base.validation import schema
from ..model.rulefile import RuleFile, split_revision
from ..model.ruleset import Ruleset
from ..rulebook.catalog import Catalog
from ..rulebook.dates import effective_of


def new_ruleset(
    catalog: Catalog, new_ref: str, source: Ruleset, folder: Path, start: str | None, force: bool
) -> tuple[Path, date | None]:
    """The file written, and its starting date if that is not the source's."""
    new_id, _, version = new_ref.partition("@")
    version = version if "@" in new_ref else source.version
    for key, word in (("id", new_id), ("version", version)):
        rule = schema("ruleset")["properties"][key]
        if not re.search(rule["pattern"], word):
            raise InputError(Problem(f"'{word}' is not valid as the {key}", rule["description"]))
    ref, path = f"{new_id}@{version}", folder / new_id / f"{version}.yaml"
    others = [f for f in catalog.files(new_id) if not f.path or f.path.resolve() != path.resolve()]
    if taken := next((file for file in others if file.ref == ref), None):
        message = f"{ref} is already defined, in {taken.document.name}"
        raise InputError(Problem(message, "choose another id or version"))
    if not force:
        refuse_to_overwrite(path)
    day = as_date(start) if start else _free_day(others)
    day = None if source.file.is_library else day
    entries = {"id": new_id, "version": f'"{version}"', "revision": "1", "revisions": None}
    entries |= {"effective": f"{{from: {day}}}"} if day else {}
    if catalog.newest(source.file) is not source.file and source.file.root.get("uses"):
        pinned = {file.ref: file.full_ref for file in source.files}
        names = (pinned[split_revision(name)[0]] for name in source.file.root["uses"])
        entries["uses"] = json.dumps(list(names))
    text = with_entries(source.file.document.text, entries)
    if problems := RuleFile(parse_document(text, str(path))).problems:
        raise InputError(*problems)
    make_folder(path.parent)
    write_atomically(path, text)
    return path, day


def _free_day(versions: list[RuleFile]) -> date | None:
    """A new version must start after the others, or no date would tell them apart."""
    starts = [dates.start + timedelta(1) for file in versions if (dates := effective_of(file))]
    return max(date.today(), *starts) if starts else None


def with_entries(text: str, entries: Mapping[str, str | None]) -> str:
    """Gives top-level keys another value, or none. Comments and layout stay."""
    compose: Callable[..., Any] = yaml.compose
    try:
        root = compose(yaml_source(text), Loader=LOADER)
    except yaml.YAMLError:
        remedy = "write it as plain YAML, or copy it by hand"
        raise InputError(
            Problem("this file is JSON that cannot be edited in place", remedy)
        ) from None
    for key, value in reversed(root.value):
        start, end = key.start_mark.index, _end_of(value)
        if (new := entries.get(key.value)) is not None:
            text = f"{text[:start]}{key.value}: {new}{text[end:]}"
        elif key.value in entries:
            text = text[:start] + re.sub(r"\A,?[ \t]*(\r?\n)?", "", text[end:])
    return text


def _end_of(node: Any) -> int:
    """Where a value's own text ends. A block's end mark also takes in the comments after it."""
    while isinstance(node, yaml.CollectionNode) and not node.flow_style:
        node = node.value[-1][1] if isinstance(node, yaml.MappingNode) else node.value[-1]
    return int(node.end_mark.index)
