"""These helpers make devices, judge them and edit files, for any test."""

import json
import math
from functools import cache
from pathlib import Path

import pytest

from rfcomply.engine import InputError, evaluate, load_ruleset
from rfcomply.engine.base.documents import parse_document
from rfcomply.engine.jobs.request import Request
from rfcomply.engine.reading.device_files.yaml_reader import device_from
from rfcomply.engine.reading.extract.content import Line, Table
from rfcomply.engine.rulebook.catalog import Catalog
from rfcomply.engine.rulebook.loading import load_all

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
PRODUCTS = EXAMPLES / "products"
SAMPLES = ROOT / "tests" / "samples"
XKB = EXAMPLES / "xkb-imp4b2.yaml"
MPE = ("--ruleset", "fcc-mpe")
ruleset = cache(load_ruleset)
KEYS = Request().vocabulary()
BUNDLED = load_all(Catalog())
RULESETS = [item for item in BUNDLED if not (item.file.is_library or item.file.is_market)]
TIERED = [(item, tier) for item in RULESETS for tier in item.tiers]
TIERED_IDS = [f"{item.ref}-{tier}" for item, tier in TIERED]
UNIT_RATIO = 1 / (4 * math.pi * 400)  # of 1 mW at 20 cm and 2450 MHz
HOSTILE_NAME = "=1+1 [red]x[/red] \x1b[2J 天线"


def device_of(text, name="device.yaml"):
    return device_from(parse_document(text, name), KEYS)


def device(*transmitters, **keys):
    named = [{"name": f"t{i}", **tx} for i, tx in enumerate(transmitters)]
    return device_of(json.dumps({"transmitters": named, **keys}, indent=1), "device.json")


def judge(ref, *transmitters, tier=None, **keys):
    rules = ruleset(ref) if isinstance(ref, str) else ref
    return evaluate(device(*transmitters, **keys), rules, tier).evaluations[0]


def one(ref, tier=None, **transmitter):
    return judge(ref, transmitter, tier=tier).transmitters[0]


def tx(frequency, power, distance, gain="0 dBi", **keys):
    return {"frequency": frequency, "power": power, "gain": gain, "distance": distance, **keys}


def case(*values, is_quick, name):
    """A case that `make test` runs if it is quick, and `make test-full` otherwise."""
    return pytest.param(*values, id=name, marks=() if is_quick else pytest.mark.long)


def contents_of(document):
    """Return a text for each line, a kind for each picture, and rows for each table."""
    result = []
    for block in document.blocks:
        if isinstance(block, Table):
            result.append([row.texts for row in block.rows])
        else:
            result.append(block.text if isinstance(block, Line) else block.kind)
    return result


def caution_ids(entry):
    return {caution.id for caution in entry.cautions}


def refusal(function, *arguments, **keys):
    with pytest.raises(InputError) as caught:
        function(*arguments, **keys)
    return str(caught.value)


def replaced(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def edit(path, old, new):
    path.write_text(replaced(path.read_text(encoding="utf-8"), old, new), encoding="utf-8")


def write_device(path, *transmitters, **keys):
    path.write_text(json.dumps({"transmitters": transmitters, **keys}))
    return path


def save_device(*transmitters, **keys):
    named = [{"name": f"t{number}"} | item for number, item in enumerate(transmitters)]
    Path("d.json").write_text(json.dumps({"transmitters": named} | keys))
    return "d.json"


def at_ratio(ratio, **keys):
    return tx("2450 MHz", f"{ratio * 4 * math.pi * 100**2!r} mW", "1 m", **keys)


PLAIN_TRANSMITTER = {
    "frequency": "2450 MHz",
    "power": "100 mW",
    "gain": "0 dBi",
    "distance": "20 cm",
}


def transmitter_with(**keys):
    return {key: value for key, value in (PLAIN_TRANSMITTER | keys).items() if value is not None}


MARKUP_DEVICE = {"name": "<b>", "transmitters": [{"name": "<i>", **tx("2437 MHz", "1 W", "20 cm")}]}


WORN_RADIO = tx("2450 MHz", "100 mW", "5 mm")
EARBUD = tx("2450 MHz", "1 mW", "5 mm")
