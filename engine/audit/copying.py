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

_ENTRY_SEPARATOR = re.compile(r"\A,?[ \t]*(\r?\n)?")


def new_ruleset(
    catalog: Catalog, new_ref: str, source: Ruleset, folder: Path, start: str | None, force: bool
) -> tuple[Path, date | None]:
    """Write a copy of `source`. Return its path, and its first day if that is not the source's."""
    new_id, version = _parse_new_ref(new_ref, source.version)
    path = folder / new_id / f"{version}.yaml"
    other_versions = [file for file in catalog.files(new_id) if not _is_at(file, path)]
    for file in other_versions:
        if file.ref == f"{new_id}@{version}":
            message = f"{file.ref} is already defined, in {file.document.name}"
            raise InputError(Problem(message, "choose another id or version"))
    if not force:
        refuse_to_overwrite(path)
    first_day = as_date(start) if start else _first_free_day(other_versions)
    if source.file.is_library:
        first_day = None
    entries = {"id": new_id, "version": f'"{version}"', "revision": "1", "revisions": None}
    if first_day:
        entries["effective"] = f"{{from: {first_day}}}"
    is_superseded = catalog.newest(source.file) is not source.file
    if is_superseded and source.file.root.get("uses"):
        entries["uses"] = json.dumps(_pinned_uses(source))
    text = with_entries(source.file.document.text, entries)
    if problems := RuleFile(parse_document(text, str(path))).problems:
        raise InputError(*problems)
    make_folder(path.parent)
    write_atomically(path, text)
    return path, first_day


def _parse_new_ref(new_ref: str, default_version: str) -> tuple[str, str]:
    """Return the id and the version in `ID` or `ID@VERSION`, and raise if either is not valid."""
    new_id, at_sign, version = new_ref.partition("@")
    if not at_sign:
        version = default_version
    for key, value in (("id", new_id), ("version", version)):
        key_schema = schema("ruleset")["properties"][key]
        if not re.search(key_schema["pattern"], value):
            message = f"'{value}' is not valid as the {key}"
            raise InputError(Problem(message, key_schema["description"]))
    return new_id, version


def _is_at(file: RuleFile, path: Path) -> bool:
    return file.path is not None and file.path.resolve() == path.resolve()


def _first_free_day(versions: list[RuleFile]) -> date | None:
    """Return the first day from today on which a new version may start, if others have dates."""
    # It must start after the others, or no date would tell them apart.
    days_after_starts = []
    for file in versions:
        if dates := effective_of(file):
            days_after_starts.append(dates.start + timedelta(days=1))
    if not days_after_starts:
        return None
    return max(date.today(), *days_after_starts)


def _pinned_uses(ruleset: Ruleset) -> list[str]:
    """Return the names under `uses`, each with the revision that the ruleset was linked with."""
    full_refs = {file.ref: file.full_ref for file in ruleset.files}
    names = []
    for name in ruleset.file.root["uses"]:
        ref, _ = split_revision(name)
        names.append(full_refs[ref])
    return names


def with_entries(text: str, entries: Mapping[str, str | None]) -> str:
    """Return YAML with new values for some of its top-level keys. None removes a key.

    Comments and layout stay, and a key that the text lacks is not added.
    """
    compose: Callable[..., Any] = yaml.compose
    try:
        root = compose(yaml_source(text), Loader=LOADER)
    except yaml.YAMLError:
        message = "this file is JSON that cannot be edited in place"
        raise InputError(Problem(message, "write it as plain YAML, or copy it by hand")) from None
    # Editing from the end keeps the positions of the earlier keys valid.
    for key_node, value_node in reversed(root.value):
        key = key_node.value
        if key not in entries:
            continue
        before = text[: key_node.start_mark.index]
        after = text[_end_of(value_node) :]
        if entries[key] is None:
            text = before + _ENTRY_SEPARATOR.sub("", after)
        else:
            text = f"{before}{key}: {entries[key]}{after}"
    return text


def _end_of(node: Any) -> int:
    """Return the position at which the text of a value ends."""
    # A block's end mark also takes in the comments after it, so its last value's is used.
    while isinstance(node, yaml.CollectionNode) and not node.flow_style:
        if isinstance(node, yaml.MappingNode):
            _, node = node.value[-1]
        else:
            node = node.value[-1]
    return int(node.end_mark.index)
