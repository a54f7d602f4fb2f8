"""The statement for the user manual gives the distances and conditions that were evaluated."""

import pytest
from made_reports import text_of

from support import EXAMPLES, PRODUCTS, tx


def test_the_manuals_sentence_fits_the_product(exhibit):
    assert "Keep at least 20 cm" in text_of(exhibit(EXAMPLES / "gateway.yaml", "md"))
    worn = text_of(exhibit({"transmitters": [tx("2450 MHz", "1.5 mW", "0 mm")]}, "md"))
    assert ("exempt" in worn, "Keep at least" in worn) == (True, False)


@pytest.mark.parametrize(
    ("source", "sentence"),
    [
        (tx("2450 MHz", "5 mW", "0 mm", body_part="extremity"), "not to the head or trunk"),
        (tx("7 MHz", "100 W", "10 m"), "Keep at least 10 m"),  # its near field ends at 6.8 m
        (tx("100 MHz", "10 kW", "20 m", relative_field="0.1"), "The main beam requires"),
    ],
)
def test_the_manual_claims_no_more_than_was_shown(exhibit, source, sentence):
    assert sentence in text_of(exhibit({"transmitters": [source]}, "md"))


def test_a_worn_device_is_not_to_be_kept_away(exhibit):
    text = text_of(exhibit(PRODUCTS / "watch.yaml", "md", "--market", "us"))
    assert ("separation distance of 5 mm" in text, "Keep at least" in text) == (True, False)


@pytest.mark.parametrize(
    ("sources", "distances"),
    [
        (
            [
                tx("2450 MHz", "17 dBm", "40 mm", name="Wi-Fi"),
                tx("2480 MHz", "-3 dBm", "5 mm", name="BLE"),
            ],
            "5 mm for BLE; 40 mm for Wi-Fi",
        ),
        (
            [
                tx("1.9 GHz", "24 dBm", at, name="LTE", position=where, measured_sar="1 W/kg")
                for at, where in (("0 mm", "head"), ("15 mm", "body"))
            ],
            "0 mm for LTE at head; 15 mm for LTE at body",
        ),
    ],
)
def test_the_manual_gives_each_distance_of_a_portable(exhibit, sources, distances):
    text = text_of(exhibit({"transmitters": sources}, "md"))
    assert f"must not be used closer: {distances}." in text
    assert ("Keep at least" in text, "No separation" in text) == (False, False)


def test_the_occupational_tier_is_a_stated_condition(exhibit):
    source = {"transmitters": [tx("150 MHz", "50 W", "70 cm")]}
    text = text_of(exhibit(source, "md", "--tier", "occupational"))
    assert text.count("only to people who are aware of the exposure") == 2
    source = {"transmitters": [tx("2437 MHz", "2 W", "30 cm")]}
    mixed = text_of(exhibit(source, "md", "--market", "eu,us", "--tier", "us=occupational"))
    assert "aware of the exposure" in mixed.partition("for the user manual")[2]
    both = text_of(exhibit(source, "md", "--tier", "all"))
    assert "aware of the exposure" not in both.partition("for the user manual")[2]
