format: 1
id: eu-2013-35
version: "2013"
revision: 3
revisions:
  2: "Adds the limit on pulses, the limits on SAR and the levels from 3 kHz."
  3: >-
    Bounds a small coil from 20 cm. Within 20 cm, SAR decides in place of measured fields. The
    levels hold at any distance for a coil up to 10 MHz.
title: EU action levels for workers
cite: Directive 2013/35/EU
cited_as: [2013/35]
evidence: secondary
effective: {from: 2016-07-01}
summary: The date is the deadline for transposition. The formulas take Hz.
covers: Workers from 3 kHz to 300 GHz, with SAR, pulses and the non-thermal levels up to 10 MHz.
leaves_out:
  - Whole-body SAR, the high action level, contact and limb currents, and averaging times.
sources:
  - BOE-A-2016-7303, the Spanish law that adopts the tables
uses: [peak-limits@1, sar-limits@1]

tiers:
  occupational: Workers.

inputs:
  f: frequency in Hz
  R: distance in cm
  S_L: s_limit in mW/cm2

report_units: [W/m2]

definitions:
  body_sar_mass:
    replaces: sar-limits
    meaning: grams that SAR in the head and trunk is averaged over
    formula: 10
  h_limit:
    meaning: the level on B, as a magnetic field in air
    formula: b_limit / (0.4 * pi)
    unit: A/m
  peak_h_limit:
    meaning: the non-thermal level on B, as a magnetic field in air
    formula: peak_b_limit / (0.4 * pi)
    unit: A/m
  heats:
    meaning: whether a field enters the sums for heating
    formula: 1 if f >= 1e5 else 0
  further_limit:
    meaning: the averaged power density at which a pulse reaches 1000 times the level
    cite: Directive 2013/35/EU, Annex III
    formula: 1000 * S_L * duty_cycle
    unit: mW/cm2

tables:
  - id: table-b1
    title: Annex III, Table B1, action levels
    cite: Directive 2013/35/EU, Annex III
    by: f
    edges: lower-included
    columns: {e_limit: V/m, b_limit: uT, s_limit: W/m2}
    rows:
      occupational:
        # Below 100 kHz the non-thermal levels hold alone.
        - {f: 3e3 to 1e5,  e_limit: 170,           b_limit: 100}
        - {f: 1e5 to 1e6,  e_limit: 610,           b_limit: 2.0e6 / f, jump: {e_limit: 3.588, b_limit: 0.2}}
        - {f: 1e6 to 1e7,  e_limit: 6.1e8 / f,     b_limit: 2.0e6 / f}
        - {f: 1e7 to 4e8,  e_limit: 61,            b_limit: 0.2}
        - {f: 4e8 to 2e9,  e_limit: 3e-3 * f**0.5, b_limit: 1.0e-5 * f**0.5}
        - {f: 2e9 to 6e9,  e_limit: 140,           b_limit: 0.45}
        - {f: 6e9 to 3e11, e_limit: 140,           b_limit: 0.45, s_limit: 50}
  - id: non-thermal
    title: Non-thermal action levels, with the low level for E
    cite: Directive 2013/35/EU
    by: f
    columns: {peak_e_limit: V/m, peak_b_limit: uT}
    rows:
      occupational:
        - {f: 3e3 to 1e7, peak_e_limit: 170, peak_b_limit: 100}
  - id: sar
    title: Annex III, limits on local SAR over 10 g
    cite: Directive 2013/35/EU, Annex III
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      occupational:
        - {f: 1e5 to 6e9, body_sar_limit: 10, limb_sar_limit: 20}

routes:
  - {id: far-field, extends: far-field, cite: "Directive 2013/35/EU, Annex III", values: [b_limit]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, gives_way: sar_decides, cite: "Directive 2013/35/EU, Annex III"}
  - id: measured-sar
    extends: measured-sar
    cite: Directive 2013/35/EU, Annex III
    when:
      - {test: f > 1e7 or given(measured_peak_ratio), otherwise: up to 10 MHz stimulation limits apply}

simultaneous:
  - id: sums
    kind: evaluation
    title: Sums for heating and stimulation, in the form used for the public
    cite: Directive 2013/35/EU
    evidence: unconfirmed
    sums:
      - name: heating, E
        terms: {far-field: heats * e_share, measured-fields: heats * measured_e_share}
      - name: heating, H
        terms: {far-field: heats * h_share, measured-fields: heats * measured_h_share}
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
    cite: Directive 2013/35/EU
    evidence: unconfirmed
    sums:
      - terms: {far-field: ratio if f > 1e7 else none, measured-fields: ratio if f > 1e7 else none, measured-sar: ratio if f > 1e7 else none}
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR
    cite: Directive 2013/35/EU
    sums:
      - terms: {measured-sar: ratio}
    passes: ratio <= 1

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20 and not (source_type != 'radio' and f <= 1e7)
    cite: Directive 2013/35/EU, Annex III
    message: >-
      These limits do not show compliance for a source within 20 cm of the body. From 10 MHz, use
      eu-low-power or measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: Directive 2013/35/EU, Annex III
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
  - {tier: occupational, given: {frequency: 0.3 MHz}, expect: {e_limit: 610.0 V/m, b_limit: 6.667 uT, s_limit: none}}
  - {tier: occupational, given: {frequency: 3 MHz}, expect: {e_limit: 203.3 V/m, b_limit: 0.6667 uT, s_limit: none}}
  - {tier: occupational, given: {frequency: 100 MHz}, expect: {e_limit: 61.00 V/m, b_limit: 0.2000 uT, s_limit: none}}
  - {tier: occupational, given: {frequency: 900 MHz}, expect: {e_limit: 90.00 V/m, b_limit: 0.3000 uT, s_limit: none}}
  - {tier: occupational, given: {frequency: 3500 MHz}, expect: {e_limit: 140.0 V/m, b_limit: 0.4500 uT, s_limit: none}}
  - {tier: occupational, given: {frequency: 28000 MHz}, expect: {e_limit: 140.0 V/m, b_limit: 0.4500 uT, s_limit: 50.00 W/m2}}
  - tier: occupational
    given: {}
    each: {frequency: [2.9 kHz, 3 kHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 170.0 V/m, 610.0 V/m, 140.0 V/m, none]}
  - tier: occupational
    given: {}
    each: {frequency: [2.9 kHz, 3 kHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 170.0 V/m, 170.0 V/m, none], peak_b_limit: [none, 100.0 uT, 100.0 uT, none]}
  - given: {}
    each: {frequency: [1 MHz, 100 MHz, 2 GHz, 5.9 GHz, 6 GHz]}
    expect: {limit: [76.66 W/m2, 9.550 W/m2, 48.34 W/m2, 48.34 W/m2, 50.00 W/m2]}
  # The form of the sums is unconfirmed, so this checks only its copying.
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 10 GHz, eirp: 10 W}
        - {frequency: 10 GHz, eirp: 10 W}
    expect: {route: sums, ratio: 0.03183}

  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {body_sar_limit: [none, 10.00 W/kg, 10.00 W/kg, none], limb_sar_limit: [none, 20.00 W/kg, 20.00 W/kg, none]}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, measured_sar: 6 W/kg}
        - {frequency: 2450 MHz, measured_sar: 6 W/kg}
    expect: {route: sar-sum, ratio: 1.200, verdict: inconclusive}
  - {given: {frequency: 10 GHz, duty_cycle: 0.01 %}, expect: {limit: 5.000 W/m2}}

  - given:
      distance: 25 cm
      transmitters:
        - {frequency: 100 MHz, measured_sar: 6 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
        - {frequency: 100 MHz, measured_sar: 6 W/kg, measured_e_field: 1 V/m, measured_h_field: 0.001 A/m}
    expect: {route: measured-sar-sum, ratio: 1.200, verdict: inconclusive}
