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

# The power chain that every ruleset builds on, unless it names another version under `uses`.
BASE_ID = "transmitter"
BASE_REF = f"{BASE_ID}@1"
KEYS_REF = "device-keys@1"  # it lies under the power chain, and under all else
_REVISION = re.compile("[1-9][0-9]{0,5}")
_PLAIN_NUMBER = re.compile(r"-?\d+(\.\d*)?([eE][+-]?\d+)?", re.ASCII)


@dataclass(frozen=True, eq=False)
class RuleFile:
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
        """1 where it cannot be read, which the schema reports."""
        text = self.root.get("revision")
        return int(text) if isinstance(text, str) and _REVISION.fullmatch(text) else 1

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
        return self.ref == KEYS_REF and "device_keys" in self.root

    @cached_property
    def uses(self) -> list[str]:
        named: list[str] = self.root.get("uses", [])
        has_base = self.id == BASE_ID or any(ref.startswith(f"{BASE_ID}@") for ref in named)
        return named if has_base or self.is_keys else [BASE_REF, *named]

    def duplicate_of(self, other: "RuleFile") -> Problem:
        message = f"{self.ref} is already defined, in {other.document.name}"
        remedy = "give this file an id or a version of its own"
        return Problem(message, remedy, self.root.place_of("version"), "duplicate")

    def declarations(self) -> Iterator[tuple[Text, str]]:
        """Each name that the file defines, with the unit it gives it."""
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
        """Of this file alone. Comments, layout, quoting and key order play no part."""
        content = {**canonical(self.root), "version": self.version}
        return json_sha256(content)


def split_revision(name: str) -> tuple[str, int | None]:
    """`ID@VERSION#2` in its two parts. Anything else is left whole."""
    ref, _, number = name.rpartition("#")
    return (ref, int(number)) if ref and _REVISION.fullmatch(number) else (name, None)


def id_in(name: str) -> str:
    """Of `ID`, `ID@VERSION` or either with a revision."""
    return re.split("[@#]", name)[0]


def combined_sha256(files: Iterable[RuleFile]) -> str:
    return json_sha256({file.ref: file.content_sha256 for file in files})


def data_sha256(root: Map) -> str:
    return json_sha256(canonical(root))


def json_sha256(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def canonical(node: Any) -> Any:
    if isinstance(node, dict):
        return {key: canonical(value) for key, value in node.items()}
    if isinstance(node, list):
        return [canonical(item) for item in node]
    if node is None:
        return None
    return repr(float(node)) if _PLAIN_NUMBER.fullmatch(node) else " ".join(node.split())
