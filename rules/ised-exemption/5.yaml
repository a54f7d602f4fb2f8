format: 1
id: ised-exemption
version: "5"
revision: 3
revisions:
  2: "A source exempt by the grid enters the total. The grid runs to 6000 MHz, and exactly 20 cm may be filed as mobile. A sum of SAR over the limit is inconclusive."
  3: >-
    The EIRP exemption holds for a coil. A radiated power stands in where no gain is known. The grid
    was seen in a restatement.
title: Canada's exemptions from routine evaluation
cite: RSS-102 Issue 5
evidence: secondary
effective: {from: 2015-03-19, accepted_until: 2024-12-14}
covers: Sources above 10 MHz, by the EIRP exemption, the SAR exemption limits or the 6-30 GHz rule.
leaves_out:
  - An exemption up to 10 MHz, where nerve-stimulation limits apply whatever the power.
  - The SAR exemption limits for workers' limbs, for which no rule is known.
sources:
  - Lab reports in the GitHub repository ruuvi/certifications
  - https://www.emc.wiki/thread-4335-1-1.html
  - https://ised-isde.canada.ca/site/certification-engineering-bureau/en/notice-2021-drs0005
uses: [ised-mpe@5]

inputs:
  f: frequency in MHz
  d: distance in mm
  EIRP: eirp in W
  S: measured_power_density in W/m2

definitions:
  tested_power:
    meaning: the greater of conducted power and EIRP
    formula: max(source_power, eirp)
    unit: mW
  grid_factor:
    meaning: the factors for workers and for limbs
    evidence: unconfirmed
    formula: 5 if tier == 'occupational' else 2.5
  implant_threshold:
    meaning: the flat threshold for implants
    evidence: unconfirmed
    formula: 1
    unit: mW
  last_row_held:
    meaning: the row of 5800 MHz, held to 6000 MHz
    evidence: unconfirmed
    formula: sar_exemption
    unit: mW
  table_threshold:
    meaning: SAR exemption limit of the table
    formula: last_row_held if f > 5800 else sar_exemption
    unit: mW
  sar_threshold:
    meaning: SAR exemption threshold
    formula: >-
      implant_threshold if body_part == 'implant'
      else grid_factor * table_threshold if tier == 'occupational' or body_part == 'extremity'
      else table_threshold
    unit: mW
  millimetre_wave_threshold:
    meaning: power that is exempt from 6 to 30 GHz
    cite: Notice 2021-DRS0005
    evidence: primary
    formula: 1
    unit: mW
  grid_share:
    meaning: the estimated SAR at the exemption limit, as a fraction of the SAR limit
    cite: Notice 2016-DRS001
    evidence: unconfirmed
    formula: 0.25
  eirp_term:
    meaning: the ratio of an EIRP-exempt source in the total exposure ratio
    evidence: unconfirmed
    formula: EIRP / eirp_threshold

tables:
  - id: eirp-exemption
    title: RSS-102 exemption beyond 20 cm
    cite: RSS-102 Issue 5, 2.5.2
    by: f
    edges: lower-included
    columns: {eirp_threshold: W}
    rows:
      general: &eirp-rows
        - {f: 0.003 to 20,    eirp_threshold: 1}
        - {f: 20 to 48,       eirp_threshold: 4.49 / f**0.5}
        - {f: 48 to 300,      eirp_threshold: 0.6,                jump: {eirp_threshold: 0.926}}
        - {f: 300 to 6000,    eirp_threshold: 0.0131 * f**0.6834, jump: {eirp_threshold: 1.076}}
        - {f: 6000 to 300000, eirp_threshold: 5}
      occupational: *eirp-rows

grids:
  sar_exemption:
    title: SAR exemption limits
    cite: RSS-102 Issue 5, 2.5.1
    unit: mW
    down: {by: f, points: [300, 450, 835, 1900, 2450, 3500, 5800], between: interpolate, holds: [below, above]}
    across: {by: d, points: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50], between: next-smaller, holds: [below, above]}
    figures:
      - [ 71, 101, 132, 162, 193, 223, 254, 284, 315, 345]  # up to 300 MHz
      - [ 52,  70,  88, 106, 123, 141, 159, 177, 195, 213]  # 450 MHz
      - [ 17,  30,  42,  55,  67,  80,  92, 105, 117, 130]  # 835 MHz
      - [  7,  10,  18,  34,  60,  99, 153, 225, 316, 431]  # 1900 MHz
      - [  4,   7,  15,  30,  52,  83, 123, 173, 235, 309]  # 2450 MHz
      - [  2,   6,  16,  32,  55,  86, 124, 170, 225, 290]  # 3500 MHz
      - [  1,   6,  15,  27,  41,  56,  71,  85,  97, 106]  # 5800 MHz

routes:
  - id: eirp
    kind: exemption
    title: Exemption beyond 20 cm
    cite: RSS-102 Issue 5, 2.5.2
    when:
      - &above-10-mhz {test: f > 10, otherwise: up to 10 MHz nerve-stimulation limits apply}
      - {test: d >= 200 and body_part != 'implant', otherwise: the EIRP exemption applies from 20 cm}
      - {test: source_type != 'charger', otherwise: a charger's fields must be measured}
    ratio: EIRP / eirp_threshold
    passes: ratio <= 1
    values: [{tested_power: eirp}, {threshold: eirp_threshold}]
    compares: [tested_power, threshold]
  - id: sar-grid
    kind: exemption
    title: SAR exemption
    cite: RSS-102 Issue 5, 2.5.1
    when:
      - *above-10-mhz
      - {test: body_part == 'implant' or d <= 200, otherwise: the SAR exemption limits apply only up to 20 cm}
      - {test: f <= 6000, otherwise: the SAR exemption limits apply only up to 6000 MHz}
      - test: not (tier == 'occupational' and body_part == 'extremity')
        otherwise: no rule is known for workers' limbs
    ratio: tested_power / sar_threshold
    passes: ratio <= 1
    values: [tested_power, {threshold: sar_threshold}]
    compares: [tested_power, threshold]
  - id: 6-30-ghz
    kind: exemption
    title: Exemption from 6 to 30 GHz
    cite: Notice 2021-DRS0005
    evidence: primary
    when:
      - {test: 6000 <= f <= 30000, otherwise: the 1 mW exemption applies from 6 to 30 GHz}
    ratio: tested_power / millimetre_wave_threshold
    passes: ratio <= 1
    values: [tested_power, {threshold: millimetre_wave_threshold}]
    compares: [tested_power, threshold]
  - measured-sar
  - low-frequency-fields
  - id: measured-fields
    extends: measured-fields
    when:
      - test: d >= 200 or f > 6000 and given(S)
        otherwise: within 20 cm, SAR must be measured up to 6 GHz, and power density above 6 GHz

report_units: [mW]

simultaneous:
  - id: total
    kind: exemption
    title: Total exposure ratio
    cite: Notice 2021-DRS0005
    sums:
      - terms:
          eirp: eirp_term if passed else none
          sar-grid: grid_share * ratio if passed and not given(scaled_sar) else none
          6-30-ghz: 0.1 * ratio if passed else none
          measured-sar: ratio
          measured-fields: ratio
          low-frequency-fields: low_frequency_term
    passes: ratio <= 1
  - measured-sum
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR and other measurements
    cite: RSS-102 Issue 5
    sums:
      - terms: {measured-sar: ratio, measured-fields: ratio}
    passes: ratio <= 1

cautions:
  - id: gain-assumed
    routes: [sar-grid, 6-30-ghz]
    when: is_gain_assumed
    cite: RSS-102
    message: >-
      Only a radiated power is given, so the antenna gain is assumed to be 0 dBi. If the gain is lower,
      the conducted power is higher: give the gain.
    note: >-
      The radiated power is used in place of the conducted power. This assumes an antenna gain of at
      least 0 dBi.
  - id: strong-at-20-cm
    routes: [sar-grid, 6-30-ghz]
    when: is_strong_at_20_cm
    cite: RSS-102
    message: >-
      At 20 cm this source would reach more than a quarter of the power density limit, so the device may
      exceed that limit there. Evaluate it at 20 cm too.
    note: ""
  - id: portable
    routes: [measured-fields]
    when: d < 200
    cite: RSS-102
    message: Within 20 cm, check that the fields were measured as RSS-102 asks for local exposure.
    note: The fields within 20 cm must have been measured by the method of RSS-102 for local exposure.
  - id: at-20-cm
    routes: [eirp, measured-fields, low-frequency-fields]
    when: d == 200
    cite: RSS-102
    message: >-
      At exactly 20 cm, the text of RSS-102 still asks for SAR. Labs commonly evaluate such a device as
      mobile, and this result does the same.
    note: At a separation distance of 20 cm, the device is evaluated as a mobile device.

next_steps:
  - {when: f <= 10, text: a nerve-stimulation assessment is required}
  - {when: d >= 200, text: evaluate it with ised-mpe}
  - {when: f <= 6000, text: SAR evaluation is required}
  - {text: a power density measurement is required}
  - {for: sum, when: d >= 200, text: evaluate it with ised-mpe}
  - {for: sum, text: "measure the exempt sources, or lower their power"}
  - {for: missing-term, text: measure that source}

exhibit:
  symbols:
    {tested_power: P_test, sar_threshold: P_th, sar_exemption: P_table, eirp_threshold: EIRP_th, grid_factor: k,
     millimetre_wave_threshold: P_th, implant_threshold: P_th, grid_share: w}
  inline: [table_threshold, last_row_held]
  conclusions:
    portable: ""  # here it only asks for a check of the measurement

wording:
  pass: >-
    {device} complies with {rules} for {exposure}, under the conditions in this report. Some of its
    transmitters are exempt from routine evaluation, and the others are within the RF exposure limits.
  exempt: >-
    {device} is exempt from routine RF exposure evaluation according to {rules} for {exposure}, under
    the conditions in this report.
  evaluated: >-
    {device} complies with the RF exposure limits of {rules} for {exposure}, under the conditions in
    this report.
  least_separation: 0 mm

examples:
  # The grid is unconfirmed, so these check only its copying.
  - given: {frequency: 300 MHz}
    each: &columns {distance: [5 mm, 10 mm, 15 mm, 20 mm, 25 mm, 30 mm, 35 mm, 40 mm, 45 mm, 50 mm]}
    expect: {sar_exemption: [71 mW, 101 mW, 132 mW, 162 mW, 193 mW, 223 mW, 254 mW, 284 mW, 315 mW, 345 mW]}
  - given: {frequency: 450 MHz}
    each: *columns
    expect: {sar_exemption: [52 mW, 70 mW, 88 mW, 106 mW, 123 mW, 141 mW, 159 mW, 177 mW, 195 mW, 213 mW]}
  - given: {frequency: 835 MHz}
    each: *columns
    expect: {sar_exemption: [17 mW, 30 mW, 42 mW, 55 mW, 67 mW, 80 mW, 92 mW, 105 mW, 117 mW, 130 mW]}
  - given: {frequency: 1900 MHz}
    each: *columns
    expect: {sar_exemption: [7 mW, 10 mW, 18 mW, 34 mW, 60 mW, 99 mW, 153 mW, 225 mW, 316 mW, 431 mW]}
  - given: {frequency: 2450 MHz}
    each: *columns
    expect: {sar_exemption: [4 mW, 7 mW, 15 mW, 30 mW, 52 mW, 83 mW, 123 mW, 173 mW, 235 mW, 309 mW]}
  - given: {frequency: 3500 MHz}
    each: *columns
    expect: {sar_exemption: [2 mW, 6 mW, 16 mW, 32 mW, 55 mW, 86 mW, 124 mW, 170 mW, 225 mW, 290 mW]}
  - given: {frequency: 5800 MHz}
    each: *columns
    expect: {sar_exemption: [1 mW, 6 mW, 15 mW, 27 mW, 41 mW, 56 mW, 71 mW, 85 mW, 97 mW, 106 mW]}
  - given: {distance: 5 mm}
    each: {frequency: [100 MHz, 375 MHz, 642.5 MHz, 1367.5 MHz, 2175 MHz, 2975 MHz, 4650 MHz, 5850 MHz]}
    expect: {sar_exemption: [71 mW, 61.50 mW, 34.50 mW, 12.00 mW, 5.500 mW, 3.000 mW, 1.500 mW, 1.000 mW]}
  - given: {frequency: 2450 MHz}
    each: {distance: [0 mm, 9.9 mm, 14.9 mm, 19.9 mm, 24.9 mm, 29.9 mm, 34.9 mm, 39.9 mm, 44.9 mm, 49.9 mm, 200 mm]}
    expect: {sar_exemption: [4 mW, 4 mW, 7 mW, 15 mW, 30 mW, 52 mW, 83 mW, 123 mW, 173 mW, 235 mW, 309 mW]}
  - given: {frequency: 2450 MHz}
    each: {distance: [5 mm, 10 mm]}
    expect: {threshold: [4.00 mW, 7.00 mW]}
    source: published values
  - given: {frequency: 2450 MHz, distance: 5 mm}
    each: {body_part: [extremity, implant]}
    expect: {threshold: [10.0 mW, 1.00 mW]}
  - {tier: occupational, given: {frequency: 2450 MHz, distance: 5 mm}, expect: {threshold: 20.0 mW}}
  - tier: general
    given: {}
    each: {frequency: [0.00297 MHz, 0.003 MHz, 19.9 MHz, 20 MHz, 47.9 MHz, 48 MHz, 299 MHz, 300 MHz, 2450 MHz, 6 GHz, 300 GHz, 303 GHz]}
    expect: {eirp_threshold: [none, 1.000 W, 1.000 W, 1.004 W, 0.6488 W, 0.6000 W, 0.6000 W, 0.6459 W, 2.713 W, 5.000 W, 5.000 W, none]}
  - tier: occupational
    given: {}
    each: {frequency: [0.00297 MHz, 0.003 MHz, 19.9 MHz, 20 MHz, 47.9 MHz, 48 MHz, 299 MHz, 300 MHz, 2450 MHz, 6 GHz, 300 GHz, 303 GHz]}
    expect: {eirp_threshold: [none, 1.000 W, 1.000 W, 1.004 W, 0.6488 W, 0.6000 W, 0.6000 W, 0.6459 W, 2.713 W, 5.000 W, 5.000 W, none]}
  - given: {frequency: 24 GHz, gain: 0 dBi, distance: 5 mm}
    each: {power: [1 mW, 1.01 mW]}
    expect: {verdict: [pass, inconclusive]}
  - given: {frequency: 6.78 MHz, eirp: 1 nW, distance: 1 m}
    expect: {verdict: inconclusive}
  - given: {frequency: 10 GHz, eirp: 1 W, distance: 1 m}
    expect: {route: eirp, ratio: 0.200}
  - given: {frequency: 2450 MHz, power: 1 mW, gain: 2 numeric, distance: 5 mm}
    expect: {route: sar-grid, ratio: 0.500}
  - given: {frequency: 24 GHz, power: 0.5 mW, gain: 0 dBi, distance: 5 mm}
    expect: {route: 6-30-ghz, ratio: 0.500}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 24 GHz, power: 0.5 mW, gain: 0 dBi}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 0.8 W/kg}
    expect: {route: total, ratio: 0.550}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1 W/kg}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1 W/kg}
    expect: {route: total, ratio: 1.250, verdict: inconclusive}

  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1 W/kg, distance: 21 cm}
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1 W/kg, distance: 21 cm}
    expect: {route: measured-sar-sum, ratio: 1.250, verdict: inconclusive}
