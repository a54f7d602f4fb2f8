"""A device keeps its meaning when it is turned into the page's grid and back."""

import json

from made_positions import AUX, MAIN, radio

from rfcomply.engine.base.documents import parse_document
from rfcomply.engine.jobs.request import Request
from rfcomply.engine.reading.device_files.grids import grid_of
from rfcomply.engine.reading.device_files.yaml_reader import device_from


def test_the_grid_keeps_positions_and_groups():
    content = {"transmitters": [MAIN, AUX, radio("LTE", distance="20 cm")]}
    document = parse_document(
        json.dumps(content | {"simultaneous": [["Main", "Aux"], ["LTE"]]}), "d"
    )
    device = device_from(document, Request().every_key())
    again = device_from(grid_of(device, document.root).document(), device.vocabulary)
    assert [item.label for item in again.transmitters] == [t.label for t in device.transmitters]
    assert again.groups == ({"Main": [0], "Aux": [2]}, {"Main": [1], "Aux": [3]})
