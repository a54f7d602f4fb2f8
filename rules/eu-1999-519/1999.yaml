format: 1
id: eu-1999-519
version: "1999"
revision: 3
revisions:
  2: "Adds the limits on SAR, to 10 GHz. Averaging and the heating sums start at 100 kHz."
  3: >-
    Bounds a small coil from 20 cm. Within 20 cm, SAR decides in place of measured fields. The
    levels hold at any distance for a coil up to 10 MHz. Body SAR beyond 5 mm gets a caution. The
    sum above 10 MHz was seen in a restatement.
title: EU reference levels for the public
cite: Recommendation 1999/519/EC
cited_as: [1999/519, EN 62311, IEC 62311, EN 50665, EN 50385]
evidence: secondary
effective: {from: 1999-07-12}
covers: The public from 3 kHz to 300 GHz, with pulses and the sums for heating and stimulation.
leaves_out:
  - Whole-body SAR, contact and limb currents, and peak fields up to 10 MHz.
sources:
  - BOE-A-2001-18256, the Spanish law that adopts the table
uses: [peak-limits@1, sar-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  fG: frequency in GHz
  R: distance in cm
  S_L: s_limit in mW/cm2

report_units: [W/m2]

definitions:
  body_sar_mass:
    replaces: sar-limits
    meaning: grams that SAR in the head and trunk is averaged over
    formula: 10
  table_limit:
    replaces: field-limits
    meaning: the printed power density, or else the strictest field as a power density
    formula: >-
      S_L if given(S_L)
      else lowest(e_limit**2 / 3770, 37.7 * h_limit**2, 37.7 * (b_limit / (0.4 * pi))**2)
    unit: mW/cm2
  further_limit:
    meaning: the averaged power density at which a pulse reaches 1000 times the level
    cite: Recommendation 1999/519/EC, Annex III
    formula: 1000 * S_L * duty_cycle if f > 10 else none
    unit: mW/cm2
  low_e_weight:
    meaning: how E enters the sums up to 10 MHz
    cite: Recommendation 1999/519/EC, Annex IV
    evidence: unconfirmed
    formula: 0 if f < 0.1 else (e_limit / c)**2 if given(c) else 1
  low_h_weight:
    meaning: how H enters the sums up to 10 MHz
    cite: Recommendation 1999/519/EC, Annex IV
    evidence: unconfirmed
    formula: 0 if f < 0.1 else (h_limit / d)**2 if given(d) else 1
  e_weight:
    meaning: from the level on E to the constant of the heating sum
    cite: Recommendation 1999/519/EC, Annex IV
    formula: 1 if f > 10 else low_e_weight
  h_weight:
    meaning: from the level on H to the constant of the heating sum
    cite: Recommendation 1999/519/EC, Annex IV
    formula: 1 if f > 10 else low_h_weight
  sar_decides:
    replaces: sar-limits
    meaning: whether a measured SAR decides in place of measured fields
    formula: given(scaled_sar) and given(sar_limit) and given(R) and R < 20 and f > 10

tables:
  - id: table-2
    title: Annex III, Table 2, reference levels
    cite: Recommendation 1999/519/EC, Annex III
    by: f
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, b_limit: uT, s_limit: W/m2}
    rows:
      general:
        - {f: 0.003 to 0.15,  e_limit: 87,             h_limit: 5,               b_limit: 6.25}
        - {f: 0.15 to 1,      e_limit: 87,             h_limit: 0.73 / f,        b_limit: 0.92 / f}
        - {f: 1 to 10,        e_limit: 87 / f**0.5,    h_limit: 0.73 / f,        b_limit: 0.92 / f}
        - {f: 10 to 400,      e_limit: 28,             h_limit: 0.073,           b_limit: 0.092,           s_limit: 2}
        - {f: 400 to 2000,    e_limit: 1.375 * f**0.5, h_limit: 0.0037 * f**0.5, b_limit: 0.0046 * f**0.5, s_limit: f / 200}
        - {f: 2000 to 300000, e_limit: 61,             h_limit: 0.16,            b_limit: 0.20,            s_limit: 10}
  - id: averaging
    title: Annex III, averaging times
    cite: Recommendation 1999/519/EC, Annex III
    by: f
    columns: {averaging_time: min}
    rows:
      general:
        - {f: 0.1 to 10000,    averaging_time: 6}
        - {f: 10000 to 300000, averaging_time: 68 / fG**1.05}
  - id: stimulation
    title: Annex IV, limits for stimulation
    cite: Recommendation 1999/519/EC, Annex IV
    by: f
    columns: {peak_e_limit: V/m, peak_h_limit: A/m}
    rows:
      general:
        - {f: 0.003 to 10, peak_e_limit: 87, peak_h_limit: 5}
  - id: heating
    title: Annex IV, constants of the heating sums
    cite: Recommendation 1999/519/EC, Annex IV
    by: f
    columns: {c: V/m, d: A/m}
    rows:
      general:
        - {f: 0.003 to 0.15, c: 87 / f**0.5, d: 0.73 / f}
        - {f: 0.15 to 1,     c: 87 / f**0.5}
  - id: sar
    title: Annex II, limits on local SAR over 10 g
    cite: Recommendation 1999/519/EC, Annex II
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      general:
        - {f: 0.1 to 10000, body_sar_limit: 2, limb_sar_limit: 4}

routes:
  - {id: far-field, extends: far-field, cite: "Recommendation 1999/519/EC, Annex III", values: [b_limit, averaging_time]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, gives_way: sar_decides, cite: "Recommendation 1999/519/EC, Annex III", values: [averaging_time]}
  - id: measured-sar
    extends: measured-sar
    cite: Recommendation 1999/519/EC, Annex II
    when:
      - {test: f > 10 or given(measured_peak_ratio), otherwise: up to 10 MHz stimulation limits apply}

simultaneous:
  - id: sums
    kind: evaluation
    title: Sums for heating and stimulation
    cite: Recommendation 1999/519/EC, Annex IV
    sums:
      - name: heating, E
        terms: {far-field: e_weight * e_share, measured-fields: e_weight * measured_e_share}
      - name: heating, H
        terms: {far-field: h_weight * h_share, measured-fields: h_weight * measured_h_share}
      - name: stimulation, E
        terms: {far-field: peak_e_share, measured-fields: measured_peak_e_share}
      - name: stimulation, H
        terms: {far-field: peak_h_share, measured-fields: measured_peak_h_share}
    passes: ratio <= 1
  - loop-sum
  - measured-sum
  # SAR that peaks in different places does not add up, so an excess is not yet a failure.
  - id: sar-sum
    kind: exemption
    title: Sum of SAR and other ratios
    cite: Recommendation 1999/519/EC, Annex IV
    evidence: unconfirmed
    sums:
      - terms: {far-field: ratio if f > 10 else none, measured-fields: ratio if f > 10 else none, measured-sar: ratio if f > 10 else none}
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR
    cite: Recommendation 1999/519/EC, Annex IV
    sums:
      - terms: {measured-sar: ratio}
    passes: ratio <= 1

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20 and not (source_type != 'radio' and f <= 10)
    cite: Recommendation 1999/519/EC, Annex III
    message: >-
      These limits do not show compliance for a source within 20 cm of the body. From 10 MHz, use
      eu-low-power or measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: sar-distance
    routes: [measured-sar]
    when: given(R) and R > 0.5 and body_part == 'head-body'
    cite: Decision (EU) 2016/537; EN 50566
    message: >-
      In Europe, body SAR is measured at 5 mm or less, and under EN 50566/A2:2025 at 0 mm. This SAR was
      measured at a greater distance.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: Recommendation 1999/519/EC, Annex III
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H, or from 10 MHz use eu-low-power.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.

exhibit:
  standards: {assessment: EN 62311}
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: ""}
  columns:
    electric-field: {value: e_field, heading: E field}
    electric-limit: {value: e_limit}

wording:
  least_separation: 20 cm

examples:
  # One for each row, then the tables' ends.
  - {tier: general, given: {frequency: 0.021 MHz}, expect: {e_limit: 87.00 V/m, h_limit: 5.000 A/m, b_limit: 6.250 uT, s_limit: none}}
  - {tier: general, given: {frequency: 0.39 MHz}, expect: {e_limit: 87.00 V/m, h_limit: 1.872 A/m, b_limit: 2.359 uT, s_limit: none}}
  - {tier: general, given: {frequency: 3.2 MHz}, expect: {e_limit: 48.63 V/m, h_limit: 0.2281 A/m, b_limit: 0.2875 uT, s_limit: none}}
  - {tier: general, given: {frequency: 63 MHz}, expect: {e_limit: 28.00 V/m, h_limit: 0.07300 A/m, b_limit: 0.09200 uT, s_limit: 2.000 W/m2}}
  - {tier: general, given: {frequency: 890 MHz}, expect: {e_limit: 41.02 V/m, h_limit: 0.1104 A/m, b_limit: 0.1372 uT, s_limit: 4.450 W/m2}}
  - {tier: general, given: {frequency: 24000 MHz}, expect: {e_limit: 61.00 V/m, h_limit: 0.1600 A/m, b_limit: 0.2000 uT, s_limit: 10.00 W/m2}}
  - tier: general
    given: {}
    each: {frequency: [0.00297 MHz, 0.003 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 87.00 V/m, 61.00 V/m, none]}
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 9.9 GHz, 10.4 GHz, 300 GHz, 303 GHz]}
    expect: {averaging_time: [none, 6.000 min, 6.000 min, 5.816 min, 0.1704 min, none]}
  - tier: general
    given: {}
    each: {frequency: [0.00297 MHz, 0.003 MHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 87.00 V/m, 87.00 V/m, none], peak_h_limit: [none, 5.000 A/m, 5.000 A/m, none]}
  - given: {}
    each: {frequency: [0.00297 MHz, 0.003 MHz, 0.149 MHz, 0.152 MHz, 1 MHz, 1.01 MHz]}
    expect:
      c: [none, 1588 V/m, 225.4 V/m, 223.2 V/m, 87.00 V/m, none]
      d: [none, 243.3 A/m, 4.899 A/m, none, none, none]
  # A duty cycle does not lower what a pulse or a stimulating field is held to.
  - {given: {frequency: 3 GHz, duty_cycle: 0.01 %}, expect: {limit: 1.000 W/m2}}
  - {given: {frequency: 0.5 MHz, duty_cycle: 10 %}, expect: {limit: 2.008 W/m2}}
  - given:
      distance: 1 m
      transmitters:
        - {name: a, frequency: 0.2 MHz, measured_e_field: 50 V/m, measured_h_field: 0.1 A/m}
        - {name: b, frequency: 0.5 MHz, measured_e_field: 50 V/m, measured_h_field: 0.1 A/m}
    expect: {verdict: fail, ratio: 1.149}
    source: The form of the sum is unconfirmed, so this checks only its copying.

  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 10000 MHz, 10100 MHz]}
    expect: {body_sar_limit: [none, 2.00 W/kg, 2.00 W/kg, none], limb_sar_limit: [none, 4.00 W/kg, 4.00 W/kg, none]}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, measured_sar: 1.5 W/kg}
        - {frequency: 2450 MHz, measured_sar: 1.5 W/kg}
    expect: {route: sar-sum, ratio: 1.500, verdict: inconclusive}

  - given:
      distance: 25 cm
      transmitters:
        - {frequency: 100 MHz, measured_sar: 1.5 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
        - {frequency: 100 MHz, measured_sar: 1.5 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
    expect: {route: measured-sar-sum, ratio: 1.500, verdict: inconclusive}
