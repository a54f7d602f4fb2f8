"""Which tier of one ruleset is held against which of another."""

from ...model.ruleset import TIER, Ruleset

Pair = tuple[Ruleset, Ruleset]
Tiers = tuple[str, str]


def split_tiers(option: str) -> Tiers:
    """From `NAME`, or `OLD=NEW` where the rulesets name it differently."""
    old, _, new = option.partition("=")
    return (old, new) if new else (option, option)


def _tiers(ruleset: Ruleset) -> list[str]:
    """A library may have rows for a tier that only the files under it name."""
    words = getattr(ruleset.nodes[TIER], "words", ())
    return list(words if ruleset.file.is_library else ruleset.tiers)


def paired_tiers(pair: Pair, option: str | None = None) -> list[Tiers]:
    if option is not None:
        for ruleset, tier in zip(pair, split_tiers(option), strict=True):
            ruleset.check_tier(tier)
        return [split_tiers(option)]
    old, new = map(_tiers, pair)
    if len(old) == len(new) == 1:
        return [(old[0], new[0])]
    return [(tier, tier) for tier in old if tier in new]


def tiers_label(tiers: Tiers) -> str:
    return "=".join(dict.fromkeys(tiers))
