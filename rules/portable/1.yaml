format: 1
id: portable
version: "1"
revision: 2
revisions:
  2: >-
    A radiated power stands in where no gain is known. Within 20 cm, SAR decides in place of
    measured fields. Bounds a small coil from 20 cm.
kind: library
title: Sources worn or held, by a low-power level, SAR or local power density
cite: EN 62479
evidence: secondary
uses: [field-limits@1, sar-limits@1]

expects:
  body_sar_limit: W/kg
  limb_sar_limit: W/kg
  s_limit: mW/cm2
  e_limit: V/m
  h_limit: A/m
  threshold: mW
  density_limit: W/m2

inputs:
  f: frequency in MHz
  P: source_power in mW
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  R: distance in cm
  S: measured_power_density in W/m2

routes:
  - id: low-power
    kind: exemption
    title: Low-power exclusion on power to the antenna
    cite: EN 62479
    when:
      - &not-implant {test: body_part != 'implant', otherwise: this does not cover implants}
      - test: not given(R) or R < 20 or not given(eirp) or eirp <= threshold
        otherwise: from 20 cm the antenna gain must be included, and the field limits apply
      - {test: f > 10, otherwise: up to 10 MHz the limits for nerve stimulation apply at any average power}
      - {test: source_type != 'charger', otherwise: a charger's fields must be measured}
    ratio: P / threshold
    passes: ratio <= 1
    values: [{power: P}, threshold]
    compares: [power, threshold]
  - id: measured-sar
    extends: measured-sar
    when:
      - {test: f > 10 or given(E) and given(H), otherwise: up to 10 MHz E and H must be measured too}
  - id: measured-density
    kind: measurement
    title: Measured local power density
    cite: EN 62479
    when:
      - *not-implant
      - {test: R <= 20, otherwise: beyond 20 cm a local limit does not cover whole-body exposure}
    ratio: S / density_limit
    passes: ratio <= 1
    values: [{power_density: S}, {limit: density_limit}]
    compares: [power_density, limit]
  # For the sources that stand farther off in the same device.
  - id: distant-field
    extends: far-field
    when:
      - &mobile {test: R >= 20, otherwise: the field limits apply from 20 cm}
  - id: distant-fields-measured
    extends: measured-fields
    when: [*mobile]
    ratio: measured_ratio if f <= 10 or R >= 20 or sar_decides else none
    gives_way: sar_decides
  - small-loop

simultaneous:
  # Exposure that peaks in different places does not add up, so an excess is not yet a failure.
  - id: total
    kind: exemption
    title: Total exposure ratio
    cite: EN 62479
    evidence: unconfirmed
    sums:
      # Up to 10 MHz fields may stimulate, which adds up as field strength.
      - terms:
          <<: {low-power: ratio, measured-sar: ratio, measured-density: ratio, small-loop: ratio}
          distant-field: ratio if f > 10 else sqrt(ratio)
          distant-fields-measured: ratio if f > 10 else sqrt(ratio)
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR and other measurements
    cite: EN 62479
    sums:
      - terms: {measured-sar: ratio, measured-density: ratio, distant-fields-measured: ratio}
    passes: ratio <= 1

cautions:
  - id: gain-assumed
    routes: [low-power]
    when: is_gain_assumed
    cite: EN 62479
    message: >-
      Only a radiated power is given, so the antenna gain is assumed to be 0 dBi. If the gain is lower,
      the conducted power is higher: give the gain.
    note: >-
      The radiated power is used in place of the conducted power. This assumes an antenna gain of at
      least 0 dBi.
  - id: strong-at-20-cm
    routes: [low-power]
    when: is_strong_at_20_cm
    cite: EN 62479
    message: >-
      At 20 cm this source would reach more than a quarter of the power density limit, so the device may
      exceed that limit there. Evaluate it at 20 cm too.
    note: ""

wording:
  pass: >-
    {device} complies with {rules} for {exposure}, under the conditions in this report. Some of its
    transmitters meet the low-power exclusion, and the others are within the RF exposure limits.
  exempt: >-
    {device} meets the low-power exclusion of {rules} for {exposure}, under the conditions in this
    report.
  evaluated: >-
    {device} complies with the RF exposure limits of {rules} for {exposure}, under the conditions in
    this report.
  least_separation: 0 mm
