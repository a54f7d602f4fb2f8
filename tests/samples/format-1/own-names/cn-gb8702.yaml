# Invented figures, under an id and with names that later releases have a use for.
format: 1
id: cn-gb8702
version: "2014"
revision: 1
title: A lab's own rules
cite: Lab handbook
evidence: primary
effective: {from: 2015-01-01}
uses: [oet65@97-01]

tiers:
  general: Everyone.

inputs:
  pulse_rate: frequency in GHz
  cos: distance in m

definitions:
  floor: {formula: "0.1", unit: mW/cm2}
  diameter: {formula: "4"}
  efficiency: {formula: "0.5"}
  source_type: {formula: cos > 0.001}
  limit: {formula: floor * diameter * efficiency if source_type and pulse_rate < 100 else none, unit: mW/cm2}

examples:
  - {given: {frequency: 1 GHz, distance: 1 m}, expect: {limit: 0.200 mW/cm2}}
