"""The schemas that `schema` prints accept the examples and the bundled rule files."""

import json

import jsonschema
import yaml

from support import BUNDLED, EXAMPLES


def test_editors_accept_our_own_files_with_the_schemas(cli):
    device, rules = (
        jsonschema.Draft202012Validator(cli("schema", k).json) for k in ("device", "ruleset")
    )
    for path in EXAMPLES.glob("*.yaml"):
        assert list(device.iter_errors(yaml.safe_load(path.read_text()))) == []
    for item in BUNDLED:
        typed = json.loads(json.dumps(yaml.safe_load(item.file.document.text), default=str))
        assert list(rules.iter_errors(typed)) == []
