"""One rule file, parsed but not yet linked with those it uses."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ..base.documents import Map, Text, YamlDocument
from ..base.errors import InputError, Problem
from ..base.validation import check_format, schema, schema_problems

# Every ruleset builds on this library of power and gain, unless `uses` names another version of it.
BASE_ID = "transmitter"
BASE_REF = f"{BASE_ID}@1"
KEYS_REF = "device-keys@1"  # that library builds on this one, and so all other files do too
_REVISION = re.compile("[1-9][0-9]{0,5}")
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d*)?([eE][+-]?\d+)?", re.ASCII)


@dataclass(frozen=True, eq=False)
class RuleFile:
    """A rule file. Its `ref` is ID@VERSION, and its `full_ref` is ID@VERSION#REVISION."""

    document: YamlDocument
    path: Path | None = None  # None for a file that a record holds
    is_bundled: bool = False
    is_validated: bool = False  # before it was shipped, alone and with all that it uses

    def __post_init__(self) -> None:
        check_format(self.root)
        if not all(isinstance(self.root.get(key), Text) for key in ("id", "version")):
            raise InputError(*self.problems)

    @property
    def root(self) -> Map:
        return self.document.root

    @cached_property
    def id(self) -> str:
        return str(self.root["id"])

    @property
    def version(self) -> str:
        return str(self.root["version"])

    @cached_property
    def ref(self) -> str:
        return f"{self.id}@{self.version}"

    @cached_property
    def revision(self) -> int:
        text = self.root.get("revision")
        if isinstance(text, str) and _REVISION.fullmatch(text):
            return int(text)
        return 1  # also if it cannot be read, which the schema reports

    @cached_property
    def full_ref(self) -> str:
        return f"{self.ref}#{self.revision}"

    @property
    def is_library(self) -> bool:
        return self.root.get("kind") == "library"

    @property
    def is_market(self) -> bool:
        return self.root.get("kind") == "market"

    @property
    def is_keys(self) -> bool:
        """Whether it is the file that declares the keys which every ruleset has."""
        return self.ref == KEYS_REF and "device_keys" in self.root

    @cached_property
    def uses(self) -> list[str]:
        """The refs of the files that it builds on, with the base library if it names none."""
        refs: list[str] = self.root.get("uses", [])
        has_base = self.id == BASE_ID or any(ref.startswith(f"{BASE_ID}@") for ref in refs)
        if has_base or self.is_keys:
            return refs
        return [BASE_REF, *refs]

    def duplicate_of(self, other: "RuleFile") -> Problem:
        message = f"{self.ref} is already defined, in {other.document.name}"
        remedy = "give this file an id or a version of its own"
        return Problem(message, remedy, self.root.place_of("version"), "duplicate")

    def declarations(self) -> Iterator[tuple[Text, str]]:
        """Yield each name that the file defines, with its unit."""
        for section in ("definitions", "grids"):
            for name, entry in self.root.get(section, {}).items():
                yield name, entry.get("unit", "")
        for table in self.root.get("tables", []):
            yield from table["columns"].items()

    @cached_property
    def problems(self) -> list[Problem]:
        if self.is_validated:
            return []
        return self.document.problems + schema_problems(self.root, schema("ruleset"))

    @cached_property
    def content_sha256(self) -> str:
        """The hash of this file alone. Comments, layout, quoting and key order play no part."""
        # The versions 1.1 and 1.10 differ, though they are equal as numbers.
        content = {**canonical(self.root), "version": self.version}
        return json_sha256(content)


def split_revision(name: str) -> tuple[str, int | None]:
    """Split `ID@VERSION#2` into its ref and its revision. Any other name has no revision."""
    ref, _, revision = name.rpartition("#")
    if ref and _REVISION.fullmatch(revision):
        return ref, int(revision)
    return name, None


def id_in(name: str) -> str:
    """Return the id in `ID`, in `ID@VERSION`, or in either with a revision."""
    return re.split("[@#]", name)[0]


def combined_sha256(files: Iterable[RuleFile]) -> str:
    """Return one hash for the content of several files, in whatever order they come."""
    return json_sha256({file.ref: file.content_sha256 for file in files})


def data_sha256(root: Map) -> str:
    """Return the hash of a YAML tree, in which layout and the spelling of numbers play no part."""
    return json_sha256(canonical(root))


def json_sha256(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def canonical(node: Any) -> Any:
    """Return a YAML tree with one spelling for each number, and single spaces in its texts."""
    if isinstance(node, dict):
        return {key: canonical(value) for key, value in node.items()}
    if isinstance(node, list):
        return [canonical(element) for element in node]
    if node is None:
        return None
    if _PLAIN_NUMBER.fullmatch(node):
        return repr(float(node))
    return " ".join(node.split())
