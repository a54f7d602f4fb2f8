"""YAML and JSON are read as they were typed, within limits on their size."""

import json
from pathlib import Path

import pytest

from rfcomply.engine.base.documents import MAX_FILE_BYTES, parse_document, read_document
from support import refusal, tx


def root(text, name="x.yaml"):
    return parse_document(text, name).root


@pytest.mark.parametrize("typed", ["1.10", "010", "1:30", "NO", "1e3", ".nan", "2020-06-01"])
def test_scalars_stay_as_typed(typed):
    assert root(f"a: {typed}") == {"a": typed}


def test_a_repeated_key_names_both_lines():
    (problem,) = parse_document("a: 1\nb: 2\na: 3\n", "x.yaml").problems
    assert (problem.place.line, problem.remedy) == (3, "keep this one or the one on line 1")


def test_anchors_and_merges_work_and_own_keys_win():
    found = root("a: &a {x: 1, y: 2}\nb: &b {y: 3, z: 4}\nc: {x: 0, <<: [*a, *b]}")
    assert found["c"] == {"x": "0", "y": "2", "z": "4"}


def test_no_break_spaces_from_a_web_page_are_spaces():
    assert root("a:\n\xa0\xa0b:\xa01") == {"a": {"b": "1"}}


def test_json_may_have_tabs_and_surrogate_pairs():
    assert root('{\n\t"a":"\\ud83d\\udce1"\n}', "x.json") == {"a": "\U0001f4e1"}


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12)
)
TOWER = "a0: &a0 [x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}]\n" for n in range(1, 50))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        ("# only a comment\n", "the file is empty"),
        ("- a\n", "not a set of keys"),
        ("a: [1\n", "cannot parse"),
        ("a: \x01\n", "cannot parse"),
        ("a: 1\n---\nb: 2\n", "a second YAML document"),
        ("a: !!python/object:os.system x", "tag"),
        ("a: &a [*a]", "unknown alias"),
        ("[a]: 1", "a key must be a word"),
        ("a: " + "[" * 100_000, "limit of 20 levels"),
        (TOWER, "limit of 20 levels"),
        (BOMB, "with aliases expanded"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_malformed_or_oversized_yaml_is_refused(text, message):
    assert message in refusal(root, text)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_a_document_is_read_in_each_common_encoding(tmp_path, encoding):
    (path := tmp_path / "x.yaml").write_bytes("name: 5 µW/cm²\r\n".encode(encoding))
    document = read_document(path)
    assert document.root == {"name": "5 µW/cm²"}
    assert bool(document.notes) == (encoding == "cp1252")


def test_files_that_are_too_large_binary_or_missing_are_refused(tmp_path):
    (large := tmp_path / "large.yaml").write_bytes(b"#" * (MAX_FILE_BYTES + 1))
    (binary := tmp_path / "binary.yaml").write_bytes(bytes(range(256)))
    assert "over the limit of 4 MB" in refusal(read_document, large)
    assert "not text" in refusal(read_document, binary)
    assert "cannot read" in refusal(read_document, tmp_path / "missing.yaml")


@pytest.mark.parametrize("name", ["a\x7fb", "a\x85b\u2028c", "\ufffe", "x: \xa0y", "📡"])
@pytest.mark.parametrize("separators", [(",", ":"), ("\t,\r", "\n:\n")])
def test_any_valid_json_is_read(cli, name, separators):
    content = {"name": name, "transmitters": [tx("2 GHz", "1 mW", "1 m")]}
    Path("d.json").write_text(
        json.dumps(content, ensure_ascii=False, separators=separators), "utf-8"
    )
    done = cli("evaluate", "d.json", "--format", "json")
    assert (done.code, done.json["device"].split()) == (0, name.split())
