# An invented country, whose rules read two keys of their own.
format: 1
id: arboria
version: "1"
revision: 1
title: Arborian forest code
cite: Forest Code
evidence: primary
effective: {from: 2001-01-01}
uses: [oet65@97-01]

tiers:
  general: Everyone.

device_keys:
  canopy: {unit: m, max: 50, meaning: depth of foliage, headers: [Foliage depth]}
  season: {words: [summer, winter, none], default: winter, meaning: the season}
  permit: {role: identifier, meaning: Forest permit}

inputs:
  f: frequency in MHz
  D: canopy in m

definitions:
  shelter:
    meaning: shelter of the foliage
    formula: 1 + D if season == 'summer' else 1 + D / 2 if season == 'winter' else 0.5
  limit: {formula: shelter * open_limit, unit: mW/cm2}

tables:
  - id: limits
    cite: Forest Code, 2
    by: f
    columns: {open_limit: mW/cm2}
    rows:
      general:
        - {f: 1 to 10000, open_limit: 0.1}

examples:
  - given: {frequency: 1 GHz, canopy: 400 cm}
    each: {season: [summer, winter]}
    expect: {limit: [0.500 mW/cm2, 0.300 mW/cm2]}
