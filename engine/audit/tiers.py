"""Which tier of one ruleset is held against which of another."""

from ..model.ruleset import Ruleset

Pair = tuple[Ruleset, Ruleset]
Tiers = tuple[str, str]


def split_tiers(option: str) -> Tiers:
    """From `NAME`, or `OLD=NEW` where the rulesets name it differently."""
    old, _, new = option.partition("=")
    return (old, new) if new else (option, option)


def paired_tiers(pair: Pair, option: str | None = None) -> list[Tiers]:
    old, new = pair
    if option is not None:
        for ruleset, tier in zip(pair, split_tiers(option), strict=True):
            ruleset.check_tier(tier)
        return [split_tiers(option)]
    if len(old.tiers) == len(new.tiers) == 1:
        return [(min(old.tiers), min(new.tiers))]
    return [(tier, tier) for tier in old.tiers if tier in new.tiers]


def tiers_label(tiers: Tiers) -> str:
    return "=".join(dict.fromkeys(tiers))
