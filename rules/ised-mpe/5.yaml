format: 1
id: ised-mpe
version: "5"
revision: 3
revisions:
  2: "Adds the levels up to 10 MHz and the local limit above 6 GHz. A sum of SAR over the limit is inconclusive."
  3: >-
    Bounds a small coil from 20 cm. Within 20 cm, SAR decides in place of measured fields. A coil up
    to 10 MHz needs no SAR. Warns where a cellular band is over its power cap.
title: Canada's reference levels
cite: RSS-102 Issue 5
evidence: secondary
effective: {from: 2015-03-19, accepted_until: 2024-12-14}
covers: Sources from 20 cm, from 3 kHz to 300 GHz; up to 10 MHz by measurement alone.
leaves_out:
  - Workers' local limit above 6 GHz; for portable devices use ised-exemption.
sources:
  - https://www.emc.wiki/thread-4335-1-1.html
  - https://fcc.report/FCC-ID/OWDTR-0160-E/4023217
uses: [field-limits@1, sar-limits@1, ised-power-caps@1]

tiers:
  general: The public, in an uncontrolled environment.
  occupational: People in a controlled environment, who know of their exposure and can control it.

inputs:
  f: frequency in MHz
  fG: frequency in GHz
  R: distance in cm
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  S: measured_power_density in mW/cm2
  S_L: s_limit in mW/cm2

report_units: [W/m2]

definitions:
  body_sar_mass:
    replaces: sar-limits
    meaning: grams that SAR in the head and trunk is averaged over
    formula: 1
  is_local:
    meaning: whether a power density was measured close to the body, above 6 GHz
    formula: given(S) and f > 6000 and given(R) and R < 20
  local_limit:
    meaning: the limit on local incident power density
    evidence: unconfirmed
    formula: 5.5 / fG**0.177
    unit: mW/cm2
  table_limit:
    replaces: field-limits
    meaning: the printed power density, or the local limit
    formula: local_limit if is_local and tier == 'general' and given(S_L) else S_L
    unit: mW/cm2
  stimulation_ratio:
    meaning: the measured fields against the levels for nerve stimulation
    formula: highest(E / nerve_e_limit, H / nerve_h_limit)
  heating_ratio:
    meaning: the measured fields against the levels for heating
    formula: highest((E / heating_e_limit)**2, (H / heating_h_limit)**2)
  low_frequency_term:
    meaning: the larger ratio; that for stimulation adds as field strength
    formula: highest(stimulation_ratio, heating_ratio)

tables:
  - id: reference-levels
    title: RSS-102 reference levels
    cite: RSS-102 Issue 5
    column_evidence: {e_limit: unconfirmed, h_limit: unconfirmed}
    by: f
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2}
    rows:
      general:
        - {f: 10 to 20,         e_limit: 27.46,             h_limit: 0.0728,               s_limit: 2}
        - {f: 20 to 48,         e_limit: 58.07 / f**0.25,   h_limit: 0.1540 / f**0.25,     s_limit: 8.944 / f**0.5}
        - {f: 48 to 300,        e_limit: 22.06,             h_limit: 0.05852,              s_limit: 1.291}
        - {f: 300 to 6000,      e_limit: 3.142 * f**0.3417, h_limit: 0.008335 * f**0.3417, s_limit: 0.02619 * f**0.6834}
        - {f: 6000 to 150000,   e_limit: 61.4,              h_limit: 0.163,                s_limit: 10}
        - {f: 150000 to 300000, e_limit: 0.158 * f**0.5,    h_limit: 4.21e-4 * f**0.5,     s_limit: 6.67e-5 * f}
      occupational:
        - {f: 10 to 20,         e_limit: 61.4,              h_limit: 0.163,                s_limit: 10}
        - {f: 20 to 48,         e_limit: 129.8 / f**0.25,   h_limit: 0.3444 / f**0.25,     s_limit: 44.72 / f**0.5}
        - {f: 48 to 100,        e_limit: 49.33,             h_limit: 0.1309,               s_limit: 6.455}
        - {f: 100 to 6000,      e_limit: 15.60 * f**0.25,   h_limit: 0.04138 * f**0.25,    s_limit: 0.6455 * f**0.5}
        - {f: 6000 to 150000,   e_limit: 137,               h_limit: 0.364,                s_limit: 50}
        - {f: 150000 to 300000, e_limit: 0.354 * f**0.5,    h_limit: 9.40e-4 * f**0.5,     s_limit: 3.33e-4 * f}
  - id: nerve-stimulation
    title: Levels for nerve stimulation
    cite: Safety Code 6
    by: f
    columns: {nerve_e_limit: V/m, nerve_h_limit: A/m}
    rows:
      general:
        - {f: 0.003 to 10, nerve_e_limit: 83, nerve_h_limit: 90}
      occupational:
        - {f: 0.003 to 10, nerve_e_limit: 170, nerve_h_limit: 180}
  - id: heating
    title: Levels for heating up to 10 MHz
    cite: Safety Code 6
    column_evidence: {heating_e_limit: unconfirmed}
    by: f
    columns: {heating_e_limit: V/m, heating_h_limit: A/m}
    rows:
      general:
        - {f: 0.1 to 1.1,                              heating_h_limit: 0.73 / f}
        - {f: 1.1 to 10, heating_e_limit: 87 / f**0.5, heating_h_limit: 0.73 / f}
      occupational:
        - {f: 0.1 to 1.29,                               heating_h_limit: 1.6 / f}
        - {f: 1.29 to 10, heating_e_limit: 193 / f**0.5, heating_h_limit: 1.6 / f}
  - id: averaging
    title: RSS-102 reference periods
    cite: RSS-102 Issue 5
    by: f
    columns: {averaging_time: min}
    rows:
      general: &periods
        - {f: 10 to 15000,     averaging_time: 6}
        - {f: 15000 to 300000, averaging_time: 616000 / f**1.2}
      occupational: *periods
  - id: sar
    title: RSS-102 SAR limits, over 1 g in the body and 10 g in limbs
    cite: RSS-102 Issue 5
    evidence: primary
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      general:
        - {f: 0.1 to 7125, body_sar_limit: 1.6, limb_sar_limit: 4}
      occupational:
        - {f: 0.1 to 7125, body_sar_limit: 8, limb_sar_limit: 20}

routes:
  - id: far-field
    extends: far-field
    cite: RSS-102
    when:
      - &above-10-mhz {test: f > 10, otherwise: up to 10 MHz nerve-stimulation limits apply}
    values: [averaging_time]
  - small-loop
  - id: measured-fields
    extends: measured-fields
    gives_way: sar_decides
    cite: RSS-102
    when:
      - *above-10-mhz
      - test: not (given(R) and R < 20 and 6000 < f <= 7125) or given(scaled_sar)
        otherwise: within 20 cm and up to 7.125 GHz SAR must be measured too
    values: [averaging_time]
  - id: low-frequency-fields
    kind: measurement
    title: Measured fields up to 10 MHz
    cite: Safety Code 6
    when:
      - {test: body_part != 'implant', otherwise: field limits do not apply to an implant}
      - {test: given(E) and given(H), otherwise: both E and H must be measured}
      - test: f < 0.1 or source_type != 'radio' or given(scaled_sar) or R >= 20
        otherwise: within 20 cm and from 100 kHz SAR must be measured too
    ratio: highest(stimulation_ratio**2, heating_ratio)
    passes: ratio <= 1
    values: [{e_field: E}, {h_field: H}, nerve_e_limit, nerve_h_limit, heating_e_limit, heating_h_limit]
    shows: [e_field, h_field]
  - id: measured-sar
    extends: measured-sar
    cite: RSS-102
    when:
      - test: f > 10 or given(E) and given(H)
        otherwise: up to 10 MHz nerve-stimulation limits apply
      - {test: f <= 6000 or given(S), otherwise: above 6 GHz power density must be measured too}

simultaneous:
  - sum
  - loop-sum
  - measured-sum
  # SAR that peaks in different places does not add up, so an excess is not yet a failure.
  - id: sar-sum
    kind: exemption
    title: Total exposure ratio
    cite: RSS-102
    sums:
      - terms: {far-field: ratio, small-loop: ratio, measured-fields: ratio, low-frequency-fields: low_frequency_term, measured-sar: ratio}
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR
    cite: RSS-102
    sums:
      - terms: {measured-sar: ratio}
    passes: ratio <= 1

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20 and not is_local
    cite: RSS-102
    message: >-
      These limits do not show compliance for a source within 20 cm of the body. Use ised-exemption, or
      measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: RSS-102
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H, or use ised-exemption.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.
  - id: at-20-cm
    routes: [far-field, measured-fields, low-frequency-fields]
    when: R == 20
    cite: RSS-102
    message: >-
      At exactly 20 cm, the text of RSS-102 still asks for SAR. Labs commonly evaluate such a device as
      mobile, and this result does the same.
    note: At a separation distance of 20 cm, the device is evaluated as a mobile device.

next_steps:
  - {when: f <= 10, text: E and H must be measured and compared with the limits for nerve stimulation}

exhibit:
  tiers: {general: the general public (uncontrolled environment), occupational: a controlled environment}
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, then the tables' ends. E and H are unconfirmed: only their copying is checked.
  - {tier: general, given: {frequency: 14 MHz}, expect: {e_limit: 27.46 V/m, h_limit: 0.07280 A/m, s_limit: 2.000 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 31 MHz}, expect: {e_limit: 24.61 V/m, h_limit: 0.06526 A/m, s_limit: 1.606 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 120 MHz}, expect: {e_limit: 22.06 V/m, h_limit: 0.05852 A/m, s_limit: 1.291 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 1300 MHz}, expect: {e_limit: 36.41 V/m, h_limit: 0.09659 A/m, s_limit: 3.517 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 30000 MHz}, expect: {e_limit: 61.40 V/m, h_limit: 0.1630 A/m, s_limit: 10.00 W/m2, averaging_time: 2.612 min}}
  - {tier: general, given: {frequency: 210000 MHz}, expect: {e_limit: 72.40 V/m, h_limit: 0.1929 A/m, s_limit: 14.01 W/m2, averaging_time: 0.2529 min}}
  - {tier: occupational, given: {frequency: 14 MHz}, expect: {e_limit: 61.40 V/m, h_limit: 0.1630 A/m, s_limit: 10.00 W/m2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 31 MHz}, expect: {e_limit: 55.01 V/m, h_limit: 0.1460 A/m, s_limit: 8.032 W/m2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 69 MHz}, expect: {e_limit: 49.33 V/m, h_limit: 0.1309 A/m, s_limit: 6.455 W/m2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 770 MHz}, expect: {e_limit: 82.18 V/m, h_limit: 0.2180 A/m, s_limit: 17.91 W/m2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 30000 MHz}, expect: {e_limit: 137.0 V/m, h_limit: 0.3640 A/m, s_limit: 50.00 W/m2, averaging_time: 2.612 min}}
  - {tier: occupational, given: {frequency: 210000 MHz}, expect: {e_limit: 162.2 V/m, h_limit: 0.4308 A/m, s_limit: 69.93 W/m2, averaging_time: 0.2529 min}}
  - tier: general
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 300000 MHz, 303000 MHz]}
    expect: {limit: [none, 2.000 W/m2, 20.01 W/m2, none]}
  - tier: occupational
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 300000 MHz, 303000 MHz]}
    expect: {limit: [none, 10.00 W/m2, 99.90 W/m2, none]}
  - tier: general
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 14.9 GHz, 300 GHz, 303 GHz]}
    expect: {averaging_time: [none, 6.000 min, 6.000 min, 0.1648 min, none]}
  - tier: occupational
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 14.9 GHz, 300 GHz, 303 GHz]}
    expect: {averaging_time: [none, 6.000 min, 6.000 min, 0.1648 min, none]}
  - given: {}
    each: {frequency: [763 MHz, 2402 MHz]}
    expect: {limit: [0.24 mW/cm2, 0.54 mW/cm2]}
    source: published values
  - tier: occupational
    given: {}
    each: {frequency: [763 MHz, 2402 MHz]}
    expect: {limit: [1.8 mW/cm2, 3.2 mW/cm2]}
    source: published values
  - tier: occupational
    given: {power: 100 W}
    each: {frequency: [420 MHz, 1710 MHz], gain: [15 dBi, 17.6 dBi]}
    expect: {min_distance: [4.36 m, 4.14 m]}
    source: published distances
  - {tier: general, given: {frequency: 2450 MHz}, expect: {body_sar_limit: 1.60 W/kg, limb_sar_limit: 4.00 W/kg}}
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 7125 MHz, 7200 MHz]}
    expect: {sar_limit: [none, 1.60 W/kg, 1.60 W/kg, none]}
  - {tier: occupational, given: {frequency: 2450 MHz}, expect: {body_sar_limit: 8.00 W/kg, limb_sar_limit: 20.0 W/kg}}
  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 7125 MHz, 7200 MHz]}
    expect: {sar_limit: [none, 8.00 W/kg, 8.00 W/kg, none]}
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 10 GHz, eirp: 10 W}
        - {frequency: 10 GHz, eirp: 10 W}
    expect: {route: sum, ratio: 0.1592}

  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, measured_sar: 1 W/kg}
        - {frequency: 2450 MHz, measured_sar: 1 W/kg}
    expect: {route: sar-sum, ratio: 1.250, verdict: inconclusive}
  - tier: general
    given: {}
    each: {frequency: [2.9 kHz, 3 kHz, 0.5 MHz, 4 MHz, 10.1 MHz]}
    expect:
      nerve_e_limit: [none, 83.0 V/m, 83.0 V/m, 83.0 V/m, none]
      nerve_h_limit: [none, 90.0 A/m, 90.0 A/m, 90.0 A/m, none]
      heating_e_limit: [none, none, none, 43.5 V/m, none]
      heating_h_limit: [none, none, 1.46 A/m, 0.1825 A/m, none]
  - tier: occupational
    given: {}
    each: {frequency: [3 kHz, 0.5 MHz, 4 MHz]}
    expect:
      nerve_e_limit: [170 V/m, 170 V/m, 170 V/m]
      nerve_h_limit: [180 A/m, 180 A/m, 180 A/m]
      heating_e_limit: [none, none, 96.5 V/m]
      heating_h_limit: [none, 3.20 A/m, 0.400 A/m]
  - given: {frequency: 0.5 MHz, distance: 30 cm, measured_e_field: 8.3 V/m, measured_h_field: 0.73 A/m}
    expect: {route: low-frequency-fields, ratio: 0.250}
  - given: {frequency: 28 GHz, distance: 5 mm, measured_power_density: 20 W/m2}
    expect: {limit: 30.49 W/m2, verdict: pass}
    source: The local limit is unconfirmed, so this checks only its copying.

  - given:
      distance: 25 cm
      transmitters:
        - {frequency: 100 MHz, measured_sar: 1 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
        - {frequency: 100 MHz, measured_sar: 1 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
    expect: {route: measured-sar-sum, ratio: 1.250, verdict: inconclusive}
