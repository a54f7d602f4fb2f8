# An invented jurisdiction, with its own tiers, units and formula.
format: 1
id: atlantis
version: "1.10"
revision: 1
title: Atlantean radio code
cite: Radio Code of Atlantis
evidence: primary
effective: {from: 2001-01-01}

tiers:
  swimmers: Anyone in the water.
  divers: Trained divers.

inputs:
  F: frequency in GHz
  r: distance in ft
  W: eirp in W

definitions:
  flux:
    meaning: flux over a hemisphere
    formula: 1000 * W / (2 * pi * r**2)
    unit: uW/cm2

tables:
  - id: schedule
    title: Schedule A
    cite: Radio Code of Atlantis, schedule A
    by: F
    edges: lower-included
    columns: {ceiling: uW/cm2}
    rows:
      swimmers:
        - {F: 0.1 to 1, ceiling: 50}
        - {F: 1 to 10,  ceiling: 50 * F}
      divers:
        - {F: 0.1 to 10, ceiling: 400}

routes:
  - id: hemisphere
    kind: evaluation
    cite: Radio Code of Atlantis, 3
    ratio: flux / ceiling
    passes: ratio < 1
    values: [{power_density: flux}, {limit: ceiling}]
    compares: [power_density, limit]

simultaneous:
  - id: root-sum
    kind: evaluation
    cite: Radio Code of Atlantis, 4
    sums:
      - terms: {hemisphere: sqrt(ratio)}
    passes: ratio < 1

cautions:
  - {id: tide, when: r < 3, cite: "Radio Code of Atlantis, 5", message: Mind the tide.}

wording:
  pass: "{device} may be used in Atlantis."

examples:
  - tier: swimmers
    given: {}
    each: {frequency: [500 MHz, 2 GHz]}
    expect: {limit: [50.0 uW/cm2, 100 uW/cm2]}
  - {tier: divers, given: {frequency: 2 GHz}, expect: {limit: 400 uW/cm2}}
  - {tier: divers, given: {frequency: 2 GHz, eirp: 1 W, distance: 1 ft}, expect: {ratio: 0.3979}}
  - tier: divers
    given: {distance: 10 ft, transmitters: [{frequency: 2 GHz, eirp: 1 W}, {frequency: 3 GHz, eirp: 1 W}]}
    expect: {ratio: 0.1262}
