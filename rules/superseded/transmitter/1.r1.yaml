# Every ruleset builds on this file without naming it.
format: 1
id: transmitter
version: "1"
revision: 1
kind: library
title: From a transmitter's stated figures to its power, EIRP and ERP
cite: OET Bulletin 65, edition 97-01
evidence: secondary

inputs:
  stated_power: stated_power in mW
  untuned_power: untuned_power in mW
  stated_eirp: stated_eirp in mW
  stated_erp: stated_erp in mW
  stated_gain: stated_gain in numeric
  gain_sum: gain_sum in numeric
  E: field_strength in V/m
  d: measured_at in m
  frequency: frequency in MHz
  distance: distance in cm
  sar: measured_sar in W/kg
  s: measured_power_density in mW/cm2
  e: measured_e_field in V/m
  h: measured_h_field in A/m

definitions:
  dipole_gain:
    meaning: gain of a half-wave dipole, 2.15 dB
    formula: 10**(2.15 / 10)
    unit: numeric
  array_gain:
    meaning: directional gain of several antennas
    cite: KDB 662911
    formula: gain_root_sum**2 / antennas if mimo == 'correlated' else gain_sum / antennas
    unit: numeric
  gain:
    meaning: antenna gain
    formula: array_gain if antennas > 1 else stated_gain
    unit: numeric
  field_eirp:
    meaning: EIRP from a field strength
    cite: KDB 412172
    formula: 1000 * (E * d)**2 / 30
    unit: mW
  radiated:
    meaning: radiated power as given
    formula: >-
      stated_eirp if given(stated_eirp)
      else stated_erp * dipole_gain if given(stated_erp)
      else field_eirp
    unit: mW
  power:
    meaning: time-averaged power at the antenna
    formula: >-
      radiated * tune_up * duty_cycle / gain if given(radiated)
      else stated_power * tune_up * duty_cycle / cable_loss
    unit: mW
  eirp:
    meaning: time-averaged EIRP
    formula: radiated * tune_up * duty_cycle if given(radiated) else power * gain
    unit: mW
  erp:
    meaning: time-averaged ERP
    formula: eirp / dipole_gain
    unit: mW
  near_field_edge:
    meaning: reach of the reactive near field, a wavelength over 2 pi
    formula: 29979.2458 / (2 * pi * frequency)
    unit: cm
  in_near_field:
    meaning: whether the body is in the reactive near field
    formula: distance < near_field_edge

values: [frequency, distance, power, eirp, erp]

cautions:
  - id: measured-as-given
    when: >-
      (given(sar) or given(s) or given(e) or given(h))
      and (tune_up > 1 or given(untuned_power) and stated_power > untuned_power)
    cite: OET Bulletin 65, edition 97-01
    message: >-
      Tune-up is not applied to a measurement. Check that it was made at, or scaled to,
      the maximum power.

wording:
  pass: "{device} complies with {rules}, {tier} tier, under the conditions stated here."
  fail: "{device} exceeds the limits of {rules}, {tier} tier."
  inconclusive: >-
    {rules}, {tier} tier, does not settle {device} on these figures. Further evaluation is needed.
  separation: Keep at least {distance} between the antennas and any person.

examples:
  - given: {frequency: 2437 MHz, power: 1 mW, gain: [1.41 dBi, 1.41 dBi, 1.41 dBi, 0.86 dBi], mimo: correlated}
    expect: {gain: 7.30 dBi}
    source: FCC ID PY316200344
  - given: {frequency: 2437 MHz, power: 1 mW, gain: [2 numeric, 4 numeric], mimo: uncorrelated}
    expect: {gain: 3.000 numeric}
  - given: {frequency: 2437 MHz, field_strength: 96.72 dBuV/m, measured_at: 3 m}
    expect: {eirp: 1.41 mW}
    source: FCC ID 2AFEJ-HWT19A
  - given: {frequency: 2437 MHz, erp: 100 mW, gain: 2 numeric, cable_loss: 3 dB}
    expect: {eirp: 164 mW, power: 82.0 mW}
  - given: {frequency: 300 MHz, power: 100 mW, gain: 10 dBi, tune_up: 20 %, cable_loss: 10 dB, duty_cycle: 25 %}
    expect: {power: 3.000 mW, eirp: 30.00 mW, near_field_edge: 15.90 cm}
