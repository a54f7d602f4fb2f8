"""Every far-field ruleset cautions close to the antenna, and Japan's has its own reflection."""

import pytest

from support import TIERED, one, tx

FAR_FIELD = [(r, tier) for r, tier in TIERED if r.routes[0].kind == "evaluation"]
FAR_FIELD = [pair for pair in FAR_FIELD if pair[0].id != "fcc-amateur"]  # it has no pass close up


@pytest.mark.parametrize(("rules", "tier"), FAR_FIELD, ids=str)
def test_far_field_rulesets_caution_close_up_and_name_another(rules, tier):
    messages = {c.id: c.message for c in one(rules, tier, **tx("100 MHz", "1 mW", "5 cm")).cautions}
    assert "near-field" in messages
    assert any(other.id in messages["portable"] for other, _ in TIERED if other is not rules)


def test_japan_has_its_own_ground_reflection():
    def ratio(frequency, reflection):
        return one("jp-radio-act", **tx(frequency, "1 W", "1 m", reflection=reflection)).ratio

    assert ratio("50 MHz", "ground") / ratio("50 MHz", "none") == pytest.approx(4)
    assert ratio("76 MHz", "ground") / ratio("76 MHz", "none") == pytest.approx(2.56)
