format: 1
id: oet65
version: "97-01"
revision: 2
revisions:
  2: >-
    A coil or a charger has no far-field pass in its near field.
kind: library
title: The far-field formula
cite: OET Bulletin 65, edition 97-01
evidence: secondary
leaves_out:
  - Antenna patterns, the near field of dishes, and averaging for fixed sources.

expects:
  limit: mW/cm2

inputs:
  P: power in mW
  EIRP: eirp in mW
  R: distance in cm
  F: reflection_factor
  S: power_density in mW/cm2

definitions:
  reflection_factor:
    meaning: allowance for reflection
    formula: 2.56 if reflection == 'ground' else 4 if reflection == 'full' else 1
  power_density:
    meaning: far-field power density
    cite: OET Bulletin 65, edition 97-01, equation 3
    formula: F * EIRP / (4 * pi * R**2)
    unit: mW/cm2
  e_field:
    meaning: electric field of a plane wave
    formula: sqrt(3770 * S)
    unit: V/m
  h_field:
    meaning: magnetic field of a plane wave
    formula: sqrt(S / 37.7)
    unit: A/m
  min_distance:
    meaning: distance at which the limit is reached
    formula: sqrt(F * EIRP / (4 * pi * limit))
    unit: cm
  max_gain:
    meaning: gain at which the limit is reached
    formula: 10 * log10(4 * pi * R**2 * limit / (F * P))
    unit: dBi
  margin:
    meaning: margin to the limit
    formula: 10 * log10(limit / S)
    unit: dB

routes:
  - id: far-field
    kind: evaluation
    title: Far-field calculation
    cite: OET Bulletin 65, edition 97-01
    when:
      - {test: body_part != 'implant', otherwise: field limits do not apply to an implant}
      - {test: not is_near_coil, otherwise: the far-field formula understates a coil in its near field}
    ratio: S / limit
    passes: ratio <= 1
    values: [power_density, limit, e_field, h_field, min_distance, max_gain, margin]
    compares: [power_density, limit]

simultaneous:
  - id: sum
    kind: evaluation
    title: Sum of the ratios
    cite: OET Bulletin 65, edition 97-01
    sums:
      - terms: {far-field: ratio}
    passes: ratio <= 1

cautions:
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: OET Bulletin 65, edition 97-01
    message: The far-field formula is not reliable closer than a wavelength over 2 pi.

examples:
  - given: {frequency: 14.25 GHz, power: 87.1 W, gain: 43.2 dBi, distance: 41.068 m}
    expect: {power_density: 8.586 mW/cm2}
    source: IBFS SES-LIC-20180501-00417, at the start of the far field
  - given: {frequency: 1 GHz, eirp: 1 W, distance: 10 cm}
    each: {reflection: [none, ground, full]}
    expect: {power_density: [0.7958 mW/cm2, 2.037 mW/cm2, 3.183 mW/cm2]}
  - given: {frequency: 1 GHz, eirp: 1 W, distance: 10 cm}
    expect: {e_field: 54.77 V/m, h_field: 0.1453 A/m}
