format: 1
id: ised-mpe
version: "5"
revision: 1
title: Canada's reference levels
cite: RSS-102 Issue 5
evidence: secondary
effective: {from: 2015-03-19, accepted_until: 2024-12-14}
covers: Sources beyond 20 cm from 10 MHz to 300 GHz, by calculation or measurement.
leaves_out:
  - Levels below 10 MHz and nerve stimulation; for portable devices use ised-exemption.
sources:
  - https://www.emc.wiki/thread-4335-1-1.html
  - https://fcc.report/FCC-ID/OWDTR-0160-E/4023217
uses: [field-limits@1, sar-limits@1]

tiers:
  general: The public, in an uncontrolled environment.
  occupational: People in a controlled environment, who know of their exposure and can control it.

inputs:
  f: frequency in MHz
  R: distance in cm

report_units: [W/m2]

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
        - {f: 0.1 to 6000, body_sar_limit: 1.6, limb_sar_limit: 4}
      occupational:
        - {f: 0.1 to 6000, body_sar_limit: 8, limb_sar_limit: 20}

routes:
  - {id: far-field, extends: far-field, cite: RSS-102, values: [averaging_time]}
  - {id: measured-fields, extends: measured-fields, cite: RSS-102, values: [averaging_time]}
  - id: measured-sar
    extends: measured-sar
    cite: RSS-102
    when:
      - {test: f > 10, otherwise: up to 10 MHz nerve-stimulation limits apply}

simultaneous:
  - id: sum
    extends: sum
    sums:
      - terms: {far-field: ratio, measured-fields: ratio, measured-sar: ratio}
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R <= 20
    cite: RSS-102
    message: >-
      These levels do not suit a source at 20 cm or less from the body.
      Use ised-exemption, or measure SAR.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: RSS-102
    message: >-
      Closer than a wavelength over 2 pi, the far-field formula is not reliable.
      Measure both E and H, or use ised-exemption.
  - id: nerve-stimulation
    when: f <= 10
    cite: RSS-102
    message: Up to 10 MHz nerve-stimulation limits apply as well, and they are not evaluated here.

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
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {sar_limit: [none, 1.60 W/kg, 1.60 W/kg, none]}
  - {tier: occupational, given: {frequency: 2450 MHz}, expect: {body_sar_limit: 8.00 W/kg, limb_sar_limit: 20.0 W/kg}}
  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {sar_limit: [none, 8.00 W/kg, 8.00 W/kg, none]}
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 10 GHz, eirp: 10 W}
        - {frequency: 10 GHz, eirp: 10 W}
    expect: {route: sum, ratio: 0.1592}
