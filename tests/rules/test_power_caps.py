"""The caps on the power of cellular bands give the highest gains that filings state."""

from pathlib import Path

import pytest

from rfcomply.engine import evaluate, evaluate_columns, review, solve
from support import edit


def module(*rows, **keys):
    return {"distance": "20 cm", "transmitters": list(rows), **keys}


def band(name, power, **keys):
    return {"name": name, "frequency": name, "radio": "Cellular", "max_power": power, **keys}


def caps_exceeded(row, market="us"):
    (shown,) = evaluate(module(row), market=market).shown
    return [caution.cite for caution in shown.cautions if caution.id == "power-cap"]


def test_the_telit_uc864_is_limited_by_exposure():
    """FCC ID RI7UC864G states 8.3017 dBi. The cap gives 40.60 - 32.13 = 8.47 dBi."""
    (found,) = solve(module(band("GSM 850", "32.13 dBm", duty_cycle="1/4")), "gain").solved
    assert (found.alone, found.cap.allows, found.limited_by) == (8.30, 8.47, "exposure")


@pytest.mark.parametrize(
    ("frequency", "power", "computed", "limited_by"),
    [
        # Telit FN990, Hardware Design Guide, with the powers inferred.
        ("LTE B13", 24, 10.16, "exposure"),
        ("LTE B14", 24, 10.22, "exposure"),
        ("LTE B17", 24, 9.73, "exposure"),
        ("LTE B26", 24, 10.36, "exposure"),
        ("LTE B25", 24, 9.01, "power-cap"),
        ("LTE B38", 24, 9.01, "power-cap"),
        ("LTE B66", 24, 6.00, "power-cap"),
        ("NR n5", 24.5, 9.91, "exposure"),
        ("NR n71", 24.5, 8.97, "exposure"),
        ("NR n2", 24.5, 8.51, "power-cap"),
        ("NR n66", 24.5, 5.50, "power-cap"),
        ("LTE B30", 23, 0.98, "power-cap"),
        ("LTE B48", 22.5, 0.50, "power-cap"),
        ("LTE B41", 27.5, 5.51, "power-cap"),
        # Quectel EC21-A, FCC ID XMR201606EC21A. Its 14.9 dBi for band V takes the cap alone.
        ("LTE B2", 24, 9.01, "power-cap"),
        ("LTE B4", 24, 6.00, "power-cap"),
        ("WCDMA Band II", 23.5, 9.51, "power-cap"),
        ("WCDMA Band IV", 23.5, 6.50, "power-cap"),
        ("WCDMA Band V", 23.5, 10.91, "exposure"),
    ],
)
def test_the_highest_gains_of_filed_modules_are_reproduced(frequency, power, computed, limited_by):
    (found,) = solve(module(band(frequency, f"{power} dBm")), "gain").solved
    assert computed - 0.011 < found.alone <= computed
    assert found.limited_by == limited_by


def test_a_band_that_spans_several_caps_takes_the_lowest_in_its_range():
    rows = [band("NR n77", "27.5 dBm"), band("n77 C", "27.5 dBm") | {"frequency": "3700-3980 MHz"}]
    found = solve(module(*rows), "gain").solved
    assert [(item.alone, item.cite) for item in found] == [
        (-4.5, "47 CFR 96.41(b)"),
        (2.5, "47 CFR 27.50(j)(3)"),
    ]


def test_the_hardwario_chester_is_under_its_caps():
    """24 dBm and 3.5 dBi give 0.112 mW/cm2. In band 26 the lab holds the output to 100 W."""
    rows = [band(name, "24 dBm", gain="3.5 dBi") for name in ("LTE B12", "LTE B26")]
    (shown,) = evaluate(module(*rows)).shown
    low, high = shown.transmitters
    assert low.values["power_density"].value == pytest.approx(0.112, abs=5e-4)
    assert (high.values["output_cap"].to("W"), shown.cautions) == (100, {})


def test_a_cap_changes_neither_the_verdict_nor_the_highest_gain_for_exposure():
    result = evaluate(module(band("LTE B4", "24 dBm", gain="12 dBi")))
    values = result.shown[0].transmitters[0].values
    assert (result.verdict, round(values["max_gain"].value, 2)) == ("pass", 13.01)
    assert caps_exceeded(band("LTE B4", "24 dBm", gain="6.01 dBi")) == ["47 CFR 27.50(d)(4)"]
    assert caps_exceeded(band("LTE B4", "24 dBm", gain="6 dBi")) == []
    assert caps_exceeded(band("LTE B4", "24 dBm", gain="7 dBi"), "ca") == ["RSS-139"]
    assert caps_exceeded(band("LTE B4", "24 dBm", gain="7 dBi"), "eu") == []


def test_a_cap_takes_no_credit_for_a_duty_cycle():
    row = band("GSM 1900", "30 dBm", gain="4 dBi", duty_cycle="12.5 %")
    assert caps_exceeded(row) == ["47 CFR 24.232(c)"]


@pytest.mark.parametrize(
    ("name", "frequency", "is_capped"),
    [
        *((name, "1880 MHz", True) for name in ("B2", "Band 25", "LTE-M B02", "n2", "LTE 2/4/12")),
        *((name, "1880 MHz", True) for name in ("WCDMA II", "EGPRS1900", "PCS 1900", "NR n25")),
        *((name, "1880 MHz", True) for name in ("WCDMA 2", "CDMA BC1", "LTE 1900", "CA_2C", "LTE")),
        ("LTE Band 4", "1700 MHz", True),
        ("NR41", "2593 MHz", True),
        ("LTE B43", "3600-3700 MHz", True),
        ("Band 41 base station", "2593 MHz", False),
        ("Filter bypass", "1880 MHz", False),
        ("CBRS B48", "3550 MHz", True),
        ("DECT", "1880 MHz", False),
        ("LTE B39", "1880 MHz", False),
        ("LTE B2 downlink", "1960 MHz", False),
        ("U-NII Band 4", "5745 MHz", False),
    ],
)
def test_a_cap_follows_the_name_of_the_band(name, frequency, is_capped):
    row = {"name": name, "frequency": frequency, "eirp": "35 dBm"}
    assert bool(caps_exceeded(row)) == is_capped
    table = {key: [value] for key, value in row.items()} | {"distance_cm": 20}
    assert ("power-cap" in evaluate_columns(table)["cautions"][0]) == is_capped


def test_a_batch_knows_the_band_by_the_name_of_a_row(cli):
    Path("t.csv").write_text(
        "device,name,frequency_mhz,eirp_dbm,distance_cm\na,LTE B4,1732,33,20\nb,Link,1732,33,20\n"
    )
    assert cli("batch", "t.csv", "-o", "out.csv", "--market", "us").code == 0
    lines = Path("out.csv").read_text().splitlines()[1:]
    assert ["power-cap" in line for line in lines] == [True, False]


def test_a_review_checks_a_cap_and_a_gain_as_what_they_are(tmp_path):
    (path := tmp_path / "module.csv").write_text(
        "Band,Frequency (MHz),Max Tune-up Power (dBm),Antenna Gain (dBi),Distance (cm),"
        "EIRP Limit (dBm),ERP Limit (W),Max allowed gain (dBi)\n"
        "LTE Band 4,1710,24,2,20,30.00,,13.01\n"
        "LTE Band 2,1850,24,2,20,36.00,,9.01\n"
        "LTE Band 5,824,24,2,20,,7,10.41\n"
    )
    found = review(path)
    assert [(claim.value, claim.agrees) for claim in found.claims] == [
        ("eirp_cap", True),
        ("max_gain", True),
        ("eirp_cap", False),
        ("capped_gain", True),
        ("erp_cap", True),
        ("max_gain", True),
    ]
    assert [(r.id, r.transmitter) for r in found.remarks] == [("over-power-cap", "LTE Band 4")]


def test_a_cap_is_changed_and_compared_like_any_limit(cli):
    assert cli("rules", "new", "my-caps@1", "--from", "fcc-power-caps", "-o", "my").code == 0
    assert cli("rules", "new", "my-mpe@1", "--from", "fcc-mpe", "-o", "my").code == 0
    edit(Path("my/my-caps/1.yaml"), "1000 if is_cellular and 1700", "2000 if is_cellular and 1700")
    edit(Path("my/my-mpe/1.yaml"), "fcc-power-caps@1", "my-caps@1")
    (found,) = solve(module(band("LTE B4", "24 dBm")), "gain", "my-mpe", rules="my").solved
    assert found.alone == 9.01
    compared = cli("rules", "diff", "fcc-mpe", "my-mpe", "--rules", "my")
    assert compared.code == 1
    assert "band_4_cap" in compared.out


def test_a_range_reports_its_lowest_cap_and_a_review_takes_any_of_its_caps(tmp_path):
    (path := tmp_path / "module.csv").write_text(
        "Band,Frequency (MHz),Max Tune-up Power (dBm),Gain (dBi),Distance (cm),ERP Limit (dBm)\n"
        "LTE Band 26,814-849,23,0,20,38.45\n"
        "LTE Band 26 Part 90,814-824,23,0,20,50.00\n"
        "CDMA BC0,824-849,23,0,20,38.45\n"
        "NR n78,3550-3700,23,0,20,20.85\n"
    )
    found = review(path)
    assert [claim.agrees for claim in found.claims] == [True] * 4
    assert found.result.shown[0].transmitters[3].values["eirp_cap"].to("dBm") == pytest.approx(23)
