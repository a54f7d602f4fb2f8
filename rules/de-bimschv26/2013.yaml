format: 1
id: de-bimschv26
version: "2013"
revision: 2
revisions:
  2: >-
    Bounds a small coil from 20 cm.
title: Germany's limits for fixed installations
cite: 26. BImSchV
cited_as: [BImSchV]
evidence: primary
effective: {from: 2013-08-14}
covers: The public near fixed installations, from 9 kHz to 300 GHz.
leaves_out:
  - Workers, who fall under the EMFV.
  - Other fixed sources at the site, which must be added as transmitters.
sources:
  - "The GitHub repository bundestag/gesetze, b/bimschv_26, as of 2022-03"
uses: [peak-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm

report_units: [W/m2]

definitions:
  s_limit:
    meaning: the ordinance has no column for power density
    formula: none
    unit: W/m2
  peak_h_limit:
    meaning: the level on B, as a magnetic field in air
    formula: peak_b_limit / (0.4 * pi)
    unit: A/m
  further_limit:
    meaning: the averaged power density at which a pulse reaches its peak level
    cite: 26. BImSchV, Annex 3
    formula: table_limit * duty_cycle * (32 if f > 10 else 6.93 * f**0.664 if f >= 0.1 else 1.5)**2
    unit: mW/cm2

tables:
  - id: annex-1b
    title: Annex 1b, with Annex 1a alone below 100 kHz
    cite: 26. BImSchV, Annex 1
    by: f
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, averaging_time: min}
    rows:
      general:
        - {f: 0.009 to under 0.1, e_limit: 83, h_limit: 21.48}
        - {f: 0.1 to 1, e_limit: 87, h_limit: 0.73 / f, averaging_time: 6, jump: {e_limit: 1.048, h_limit: 0.3399}}
        - {f: 1 to 10, e_limit: 87 / f**0.5, h_limit: 0.73 / f, averaging_time: 6}
        - {f: 10 to 400, e_limit: 28, h_limit: 0.073, averaging_time: 6}
        - {f: 400 to 2000, e_limit: 1.375 * f**0.5, h_limit: 0.0037 * f**0.5, averaging_time: 6}
        - {f: 2000 to 300000, e_limit: 61, h_limit: 0.16, averaging_time: 6}
  - id: annex-1a
    title: Annex 1a, against stimulation
    cite: 26. BImSchV, Annex 1a
    by: f
    edges: stricter
    columns: {peak_e_limit: V/m, peak_b_limit: uT}
    rows:
      general:
        - {f: 0.009 to 10, peak_e_limit: 83, peak_b_limit: 27}

routes:
  - {id: far-field, extends: far-field, cite: 26. BImSchV, values: [averaging_time]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: 26. BImSchV, values: [averaging_time]}

simultaneous:
  - id: sums
    kind: evaluation
    title: Sums for heating and stimulation
    cite: 26. BImSchV, Annex 2
    evidence: primary
    sums:
      - name: heating, E
        terms: {far-field: e_share if f >= 0.1 else 0, measured-fields: measured_e_share if f >= 0.1 else 0}
      - name: heating, H
        terms: {far-field: h_share if f >= 0.1 else 0, measured-fields: measured_h_share if f >= 0.1 else 0}
      - name: stimulation, E
        terms: {far-field: peak_e_share, measured-fields: measured_peak_e_share}
      - name: stimulation, H
        terms: {far-field: peak_h_share, measured-fields: measured_peak_h_share}
    passes: ratio <= 1
  - loop-sum
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: 26. BImSchV
    message: These limits do not show compliance for a source within 20 cm of the body. Use eu-low-power.
    note: These limits alone do not show compliance for a source within 20 cm of the body.

wording:
  least_separation: 20 cm

examples:
  # One for each row, by arithmetic on the table.
  - {tier: general, given: {frequency: 0.03 MHz}, expect: {e_limit: 83.00 V/m, h_limit: 21.48 A/m, averaging_time: none}}
  - {tier: general, given: {frequency: 0.32 MHz}, expect: {e_limit: 87.00 V/m, h_limit: 2.281 A/m, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 3.2 MHz}, expect: {e_limit: 48.63 V/m, h_limit: 0.2281 A/m, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 63 MHz}, expect: {e_limit: 28.00 V/m, h_limit: 0.07300 A/m, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 890 MHz}, expect: {e_limit: 41.02 V/m, h_limit: 0.1104 A/m, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 24000 MHz}, expect: {e_limit: 61.00 V/m, h_limit: 0.1600 A/m, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 0.3 MHz}, expect: {peak_e_limit: 83.00 V/m, peak_b_limit: 27.00 uT}}
  - given: {}
    each: {frequency: [810 MHz, 940 MHz, 1840 MHz]}
    expect: {e_limit: [39 V/m, 42 V/m, 59 V/m]}
    source: published values
  - {given: {frequency: 3500 MHz}, expect: {limit: 9.65 W/m2}}
  - {given: {frequency: 3500 MHz, duty_cycle: 0.01 %}, expect: {limit: 0.988 W/m2}}
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 10 GHz, eirp: 1 W}
        - {frequency: 10 GHz, eirp: 1 W}
    expect: {route: sums, ratio: 0.01649}

  - tier: general
    given: {}
    each: {frequency: [0.00891 MHz, 0.009 MHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 83.0 V/m, 83.0 V/m, none]}

  - tier: general
    given: {}
    each: {frequency: [0.00891 MHz, 0.009 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 83.0 V/m, 61.0 V/m, none]}
