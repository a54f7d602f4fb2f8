"""The parts of a Word file, and the relationships that lead from one to another."""

import posixpath
from pathlib import Path
from typing import NamedTuple

from ....base.files import MEGABYTE, unpacked
from .markup import SHORTEN, Budget, Element, parse

MAX_UNPACKED = 1000 * MEGABYTE


class Relationship(NamedTuple):
    kind: str  # such as "image" or "comments"
    target: str  # the name of a part


class PackagePart(NamedTuple):
    root: Element
    relationships: dict[str, Relationship]  # by id


class WordPackage:
    def __init__(self, path: Path, data: bytes) -> None:
        self.budget = Budget(path)
        self._archive = unpacked(path, data, SHORTEN, MAX_UNPACKED)
        self._names = set(self._archive.namelist())

    def main_part(self) -> PackagePart:
        for kind, target in self._relationships("").values():
            if kind == "officeDocument":
                return self.part(target)
        return self.part("word/document.xml")

    def part(self, name: str) -> PackagePart:
        return PackagePart(self._parse(name), self._relationships(name))

    def related_part(self, source: PackagePart, kind: str) -> PackagePart | None:
        """Return the part of a kind that a document has only one of, such as its styles."""
        for relationship in source.relationships.values():
            if relationship.kind == kind:
                return self.part(relationship.target)
        return None

    def read_bytes(self, name: str, limit: int) -> bytes:
        with self._archive.open(name) as stream:
            return stream.read(limit)

    def _parse(self, name: str) -> Element:
        with self._archive.open(name) as stream:
            return parse(stream, self.budget)

    def _relationships(self, part_name: str) -> dict[str, Relationship]:
        """Return the relationships to parts inside the file. Links are never followed."""
        folder, file_name = posixpath.split(part_name)
        name = posixpath.join(folder, "_rels", f"{file_name}.rels")
        if name not in self._names:
            return {}
        relationships = {}
        for entry in self._parse(name).children:
            target = posixpath.normpath(posixpath.join(folder, entry.get("Target"))).lstrip("/")
            if target in self._names:
                kind = posixpath.basename(entry.get("Type"))
                relationships[entry.get("Id")] = Relationship(kind, target)
        return relationships
