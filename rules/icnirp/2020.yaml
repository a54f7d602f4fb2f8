format: 1
id: icnirp
version: "2020"
revision: 3
revisions:
  2: "Adds the limits on SAR and the levels from 3 kHz. Above 2 GHz no level serves in the reactive near field."
  3: >-
    Bounds a small coil from 20 cm. Within 20 cm, SAR decides in place of measured fields.
title: ICNIRP reference levels
cite: ICNIRP Guidelines (2020)
evidence: secondary
effective: {from: 2020-05-01, cite: "Health Physics 118(5), May 2020"}
summary: Separate levels for the whole body and for local exposure, which both apply.
covers: Whole-body, local and peak levels from 100 kHz to 300 GHz, the levels of 2010 from 3 kHz, and SAR.
leaves_out:
  - Absorbed power density, whole-body SAR, limb currents, and the levels for exposures shorter than 6 minutes.
uses: [peak-limits@1, sar-limits@1]

tiers:
  general: The public.
  occupational: Adults exposed at work under controlled conditions, and trained to take care.

inputs:
  f: frequency in MHz
  fG: frequency in GHz
  R: distance in cm
  S_L: local_s_limit in mW/cm2
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  S: measured_power_density in mW/cm2

report_units: [W/m2]

definitions:
  body_sar_mass:
    replaces: sar-limits
    meaning: grams that SAR in the head and trunk is averaged over
    formula: 10
  further_limit:
    meaning: the local level, as a power density
    cite: ICNIRP Guidelines (2020), Table 6
    formula: S_L if given(S_L) else min(local_e_limit**2 / 3770, 37.7 * local_h_limit**2)
    unit: mW/cm2
  measured_local_ratio:
    meaning: the measured fields against the local levels
    cite: ICNIRP Guidelines (2020), Table 6
    formula: highest((E / local_e_limit)**2, (H / local_h_limit)**2, S / further_limit)
  measured_ratio:
    replaces: peak-limits
    meaning: the applicable measured ratio
    formula: highest(measured_table_ratio, measured_local_ratio, measured_peak_ratio)
  needs_both_fields:
    replaces: field-limits
    meaning: whether E and H must both be measured
    formula: f <= 30 or in_near_field

tables:
  - id: table-5
    title: Table 5, whole-body reference levels
    cite: ICNIRP Guidelines (2020), Table 5
    by: f
    edges: upper-included
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2, averaging_time: min}
    rows:
      general:
        # Below 100 kHz the levels of ICNIRP (2010) hold alone.
        - {f: 0.003 to under 0.1, e_limit: 83,         h_limit: 21}
        - {f: 0.1 to 30,      e_limit: 300 / f**0.7,   h_limit: 2.2 / f,                           averaging_time: 30, jump: {e_limit: 18.12, h_limit: 1.048}}
        - {f: 30 to 400,      e_limit: 27.7,           h_limit: 0.073,           s_limit: 2,       averaging_time: 30}
        - {f: 400 to 2000,    e_limit: 1.375 * f**0.5, h_limit: 0.0037 * f**0.5, s_limit: f / 200, averaging_time: 30}
        - {f: 2000 to 300000,                                                    s_limit: 10,      averaging_time: 30}
      occupational:
        - {f: 0.003 to under 0.1, e_limit: 170,        h_limit: 80}
        - {f: 0.1 to 30,      e_limit: 660 / f**0.7,   h_limit: 4.9 / f,                           averaging_time: 30, jump: {e_limit: 19.46, h_limit: 0.6125}}
        - {f: 30 to 400,      e_limit: 61,             h_limit: 0.16,            s_limit: 10,      averaging_time: 30}
        - {f: 400 to 2000,    e_limit: 3 * f**0.5,     h_limit: 0.008 * f**0.5,  s_limit: f / 40,  averaging_time: 30}
        - {f: 2000 to 300000,                                                    s_limit: 50,      averaging_time: 30}
  - id: table-6
    title: Table 6, local reference levels
    cite: ICNIRP Guidelines (2020), Table 6
    by: f
    edges: upper-included
    columns: {local_e_limit: V/m, local_h_limit: A/m, local_s_limit: W/m2, local_averaging_time: min}
    rows:
      general:
        - {f: 0.1 to 30,   local_e_limit: 671 / f**0.7,    local_h_limit: 4.9 / f,                                          local_averaging_time: 6}
        - {f: 30 to 400,   local_e_limit: 62,              local_h_limit: 0.163,            local_s_limit: 10,              local_averaging_time: 6}
        - {f: 400 to 2000, local_e_limit: 4.72 * f**0.43,  local_h_limit: 0.0123 * f**0.43, local_s_limit: 0.058 * f**0.86, local_averaging_time: 6}
        - {f: 2000 to 6000,                                                                 local_s_limit: 40,              local_averaging_time: 6}
        - {f: 6000 to under 300000,                                                         local_s_limit: 55 / fG**0.177,  local_averaging_time: 6}
        - {f: 300000,                                                                       local_s_limit: 20,              local_averaging_time: 6}
      occupational:
        - {f: 0.1 to 30,   local_e_limit: 1504 / f**0.7,   local_h_limit: 10.8 / f,                                         local_averaging_time: 6}
        - {f: 30 to 400,   local_e_limit: 139,             local_h_limit: 0.36,             local_s_limit: 50,              local_averaging_time: 6}
        - {f: 400 to 2000, local_e_limit: 10.58 * f**0.43, local_h_limit: 0.0274 * f**0.43, local_s_limit: 0.29 * f**0.86,  local_averaging_time: 6}
        - {f: 2000 to 6000,                                                                 local_s_limit: 200,             local_averaging_time: 6}
        - {f: 6000 to under 300000,                                                         local_s_limit: 275 / fG**0.177, local_averaging_time: 6}
        - {f: 300000,                                                                       local_s_limit: 100,             local_averaging_time: 6}
  - id: table-8
    title: Table 8, peak fields
    cite: ICNIRP Guidelines (2020), Table 8, and (2010)
    by: f
    columns: {peak_e_limit: V/m, peak_h_limit: A/m}
    rows:
      general:
        - {f: 0.003 to 10, peak_e_limit: 83, peak_h_limit: 21}
      occupational:
        - {f: 0.003 to 10, peak_e_limit: 170, peak_h_limit: 80}
  - id: sar
    title: Limits on local SAR, over 10 g
    cite: ICNIRP Guidelines (2020), Table 2
    column_evidence: {limb_sar_limit: unconfirmed}
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      general:
        - {f: 0.1 to 6000, body_sar_limit: 2, limb_sar_limit: 4}
      occupational:
        - {f: 0.1 to 6000, body_sar_limit: 10, limb_sar_limit: 20}

routes:
  - id: far-field
    extends: far-field
    cite: ICNIRP Guidelines (2020)
    when: &not-reactive
      - test: not (f > 2000 and given(R) and in_near_field)
        otherwise: above 2 GHz no reference level shows compliance in the reactive near field
    values: &reported [averaging_time, {local_limit: further_limit}, local_averaging_time]
  - small-loop
  - {id: measured-fields, extends: measured-fields, gives_way: sar_decides, cite: ICNIRP Guidelines (2020), when: *not-reactive, values: *reported}
  - id: measured-sar
    extends: measured-sar
    cite: ICNIRP Guidelines (2020)
    when:
      - {test: f > 10 or given(measured_peak_ratio), otherwise: up to 10 MHz stimulation limits apply}

simultaneous:
  - id: sums
    kind: evaluation
    title: Separate sums for whole-body, local and peak levels
    cite: ICNIRP Guidelines (2020)
    evidence: unconfirmed
    sums:
      - name: whole body
        terms:
          far-field: max(e_share, h_share) if f >= 0.1 else 0
          measured-fields: max(measured_e_share, measured_h_share) if f >= 0.1 else 0
      - name: local
        terms:
          far-field: power_density / further_limit if f >= 0.1 else 0
          measured-fields: measured_local_ratio if f >= 0.1 else 0
      - name: peak E
        terms: {far-field: peak_e_share, measured-fields: measured_peak_e_share}
      - name: peak H
        terms: {far-field: peak_h_share, measured-fields: measured_peak_h_share}
    passes: ratio <= 1
  - loop-sum
  - measured-sum
  # SAR that peaks in different places does not add up, so an excess is not yet a failure.
  - id: sar-sum
    kind: exemption
    title: Sum of SAR and other ratios
    cite: ICNIRP Guidelines (2020)
    evidence: unconfirmed
    sums:
      - terms: {far-field: ratio if f > 10 else none, measured-fields: ratio if f > 10 else none, measured-sar: ratio if f > 10 else none}
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR
    cite: ICNIRP Guidelines (2020)
    sums:
      - terms: {measured-sar: ratio}
    passes: ratio <= 1

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: ICNIRP Guidelines (2020)
    message: >-
      These limits do not show compliance for a source within 20 cm of the body. From 10 MHz, use
      eu-low-power, whose levels come from ICNIRP's, or measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: ICNIRP Guidelines (2020)
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H, or from 10 MHz use eu-low-power.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.

exhibit:
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: "", EN 62479: "", Recommendation 1999/519/EC: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, then the tables' ends.
  - {tier: general, given: {frequency: 1.7 MHz}, expect: {e_limit: 206.9 V/m, h_limit: 1.294 A/m, s_limit: none, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 110 MHz}, expect: {e_limit: 27.70 V/m, h_limit: 0.07300 A/m, s_limit: 2.000 W/m2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 890 MHz}, expect: {e_limit: 41.02 V/m, h_limit: 0.1104 A/m, s_limit: 4.450 W/m2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 24000 MHz}, expect: {e_limit: none, h_limit: none, s_limit: 10.00 W/m2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 1.7 MHz}, expect: {local_e_limit: 462.8 V/m, local_h_limit: 2.882 A/m, local_s_limit: none, local_averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 110 MHz}, expect: {local_e_limit: 62.00 V/m, local_h_limit: 0.1630 A/m, local_s_limit: 10.00 W/m2, local_averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 890 MHz}, expect: {local_e_limit: 87.53 V/m, local_h_limit: 0.2281 A/m, local_s_limit: 19.95 W/m2, local_averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 3500 MHz}, expect: {local_e_limit: none, local_h_limit: none, local_s_limit: 40.00 W/m2, local_averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 42000 MHz}, expect: {local_e_limit: none, local_h_limit: none, local_s_limit: 28.38 W/m2, local_averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 300000 MHz}, expect: {local_e_limit: none, local_h_limit: none, local_s_limit: 20.00 W/m2, local_averaging_time: 6.000 min}}
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {averaging_time: [none, 30.00 min, 30.00 min, none]}
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {local_averaging_time: [none, 6.000 min, 6.000 min, none]}
  - {tier: occupational, given: {frequency: 1.7 MHz}, expect: {e_limit: 455.2 V/m, h_limit: 2.882 A/m, s_limit: none, averaging_time: 30.00 min}}
  - {tier: occupational, given: {frequency: 110 MHz}, expect: {e_limit: 61.00 V/m, h_limit: 0.1600 A/m, s_limit: 10.00 W/m2, averaging_time: 30.00 min}}
  - {tier: occupational, given: {frequency: 890 MHz}, expect: {e_limit: 89.50 V/m, h_limit: 0.2387 A/m, s_limit: 22.25 W/m2, averaging_time: 30.00 min}}
  - {tier: occupational, given: {frequency: 24000 MHz}, expect: {e_limit: none, h_limit: none, s_limit: 50.00 W/m2, averaging_time: 30.00 min}}
  - {tier: occupational, given: {frequency: 1.7 MHz}, expect: {local_e_limit: 1037 V/m, local_h_limit: 6.353 A/m, local_s_limit: none, local_averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 110 MHz}, expect: {local_e_limit: 139.0 V/m, local_h_limit: 0.3600 A/m, local_s_limit: 50.00 W/m2, local_averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 890 MHz}, expect: {local_e_limit: 196.2 V/m, local_h_limit: 0.5081 A/m, local_s_limit: 99.74 W/m2, local_averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 3500 MHz}, expect: {local_e_limit: none, local_h_limit: none, local_s_limit: 200.0 W/m2, local_averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 42000 MHz}, expect: {local_e_limit: none, local_h_limit: none, local_s_limit: 141.9 W/m2, local_averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 300000 MHz}, expect: {local_e_limit: none, local_h_limit: none, local_s_limit: 100.0 W/m2, local_averaging_time: 6.000 min}}
  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {averaging_time: [none, 30.00 min, 30.00 min, none]}
  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {local_averaging_time: [none, 6.000 min, 6.000 min, none]}
  - tier: general
    given: {}
    each: {frequency: [2.9 kHz, 3 kHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 83.00 V/m, 83.00 V/m, none], peak_h_limit: [none, 21.00 A/m, 21.00 A/m, none]}
  - tier: occupational
    given: {}
    each: {frequency: [2.9 kHz, 3 kHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 170.0 V/m, 170.0 V/m, none], peak_h_limit: [none, 80.00 A/m, 80.00 A/m, none]}
  # The peak level on E governs at 1 MHz, and the whole-body level at 20 MHz.
  - given: {}
    each: {frequency: [1 MHz, 20 MHz, 900 MHz]}
    expect: {limit: [18.27 W/m2, 3.601 W/m2, 4.500 W/m2]}
  # The form of the sums is unconfirmed, so this checks only its copying.
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 10 GHz, eirp: 10 W}
        - {frequency: 10 GHz, eirp: 10 W}
    expect: {route: sums, ratio: 0.1592}

  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {body_sar_limit: [none, 2.00 W/kg, 2.00 W/kg, none], limb_sar_limit: [none, 4.00 W/kg, 4.00 W/kg, none]}
  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {body_sar_limit: [none, 10.00 W/kg, 10.00 W/kg, none], limb_sar_limit: [none, 20.00 W/kg, 20.00 W/kg, none]}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, measured_sar: 1.5 W/kg}
        - {frequency: 2450 MHz, measured_sar: 1.5 W/kg}
    expect: {route: sar-sum, ratio: 1.500, verdict: inconclusive}
  - {tier: general, given: {frequency: 50 kHz}, expect: {e_limit: 83.00 V/m, h_limit: 21.00 A/m}}
  - {tier: occupational, given: {frequency: 50 kHz}, expect: {e_limit: 170.0 V/m, h_limit: 80.00 A/m}}

  - given:
      distance: 25 cm
      transmitters:
        - {frequency: 100 MHz, measured_sar: 1.5 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
        - {frequency: 100 MHz, measured_sar: 1.5 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
    expect: {route: measured-sar-sum, ratio: 1.500, verdict: inconclusive}
