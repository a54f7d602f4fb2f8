"""These helpers choose, edit and write the rule files that the audit tests compare."""

from pathlib import Path

FEWEST_FILES = "transmitter oet65 field-limits sar-limits fcc-mpe device-* amateur-bands *.yaml"
FEWEST_FILES += " power-caps fcc-power-caps"
MARKET_FILES = f"{FEWEST_FILES} fcc-exemption fcc-kdb* fcc-a* us"
TENTH_OF_THE_LIMIT = (
    "fcc-mpe/2020.yaml",
    "s_limit: 1.0,        averaging_time: 30",
    "s_limit: 0.1, averaging_time: 30",
)


def save_rules(name, unit, sections):
    Path(f"{name}.yaml").write_text(
        "{format: 1, id: u, version: '1', revision: 1, title: t, cite: c, evidence: primary,\n"
        " effective: {from: 2000-01-01}, uses: [oet65@97-01], tiers: {general: all},\n"
        f" inputs: {{f: frequency in {unit}, R: distance in cm}},\n {sections}}}"
    )
