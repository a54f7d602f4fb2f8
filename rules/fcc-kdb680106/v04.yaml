format: 1
id: fcc-kdb680106
version: "v04"
revision: 2
revisions:
  2: >-
    A measured source under 500 kHz that is not declared a plain coil is held to the conditions for
    a charger. A pass speaks of an inquiry only for a charger.
title: FCC guidance on wireless chargers
cite: KDB 680106 D01 v04
cited_as: ["680106"]
evidence: secondary
effective: {from: 2023-10-24}
covers: Chargers and other mobile sources under 300 kHz by measured fields, with the radios beside them.
leaves_out:
  - Chargers used within 20 cm, or from 1 MHz, which need an inquiry.
  - That the client is in contact with the charger, which is also required.
sources:
  - https://fcc.report/FCC-ID/2AOSL-M236/4383493
  - FCC ID 2APYY-WS21004
uses: [fcc-exemption@2021]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  P: stated_power in W

definitions:
  may_be_charger:
    meaning: whether it is a charger, or looks like one and is not declared a plain coil
    formula: source_type == 'charger' or source_type == 'radio' and f < 0.5 and given(E) and given(H) and R <= 100
  coil_e_limit:
    meaning: the limit on E, which from 300 kHz is that of Table 1
    formula: low_e_limit if f < 0.3 else e_limit
    unit: V/m
  coil_h_limit:
    meaning: the limit on H, which from 300 kHz is that of Table 1
    formula: low_h_limit if f < 0.3 else h_limit
    unit: A/m
  field_share:
    meaning: the larger ratio of a field to its limit
    formula: highest(E / coil_e_limit, H / coil_h_limit)

tables:
  - id: under-300-khz
    title: Limits under 300 kHz
    cite: KDB 680106 D01 v04
    by: f
    columns: {low_e_limit: V/m, low_h_limit: A/m}
    rows:
      general:
        - {f: 0.009 to under 0.1, low_e_limit: 83,  low_h_limit: 90}
        - {f: 0.1 to 0.3,         low_e_limit: 614, low_h_limit: 1.63, jump: {low_e_limit: 7.398, low_h_limit: 0.01811}}

routes:
  - id: coil-fields
    kind: measurement
    title: Measured fields of a coil
    cite: KDB 680106 D01 v04
    when:
      - {test: body_part != 'implant', otherwise: field limits do not apply to an implant}
      - {test: given(E) and given(H), otherwise: both E and H must be measured}
      - {test: R >= 20, otherwise: use within 20 cm needs an inquiry}
      - {test: not may_be_charger or f < 1, otherwise: a charger from 1 MHz needs an inquiry}
      - {test: not may_be_charger or P * tune_up <= 15, otherwise: a charger over 15 W needs an inquiry}
      - {test: not may_be_charger or field_share < 0.5, otherwise: a charger with a field of half its limit or more needs an inquiry}
    ratio: field_share**2 if may_be_charger or f < 0.3 else none
    passes: ratio <= 1
    values: [{e_field: E}, {e_limit: coil_e_limit}, {h_field: H}, {h_limit: coil_h_limit}]
    shows: [e_field, e_limit, h_field, h_limit]
  - id: 1-mw
    extends: 1-mw
    when: &no-charger
      - {test: not may_be_charger, otherwise: a charger's fields must be measured}
  - {id: sar-based, extends: sar-based, when: *no-charger}
  - {id: erp-based, extends: erp-based, when: *no-charger}
  - {id: far-field, extends: far-field, when: *no-charger}
  - small-loop
  - density-bound
  - far-field-estimate
  - {id: measured-fields, extends: measured-fields, when: *no-charger}
  - {id: measured-sar, extends: measured-sar, when: *no-charger}

simultaneous:
  # Fields of several coils may add in phase, and the guidance holds their sum to the 50 %.
  - id: total
    kind: exemption
    title: Total exposure ratio of coils and radios
    cite: KDB 680106 D01 v04
    evidence: unconfirmed
    sums:
      - name: all sources
        terms:
          coil-fields: field_share
          <<: [{sar-based: ratio, erp-based: ratio, far-field: ratio, small-loop: ratio, density-bound: ratio},
               {far-field-estimate: ratio, measured-fields: ratio, measured-sar: ratio}]
      - name: chargers against half the limit
        terms:
          coil-fields: 2 * field_share if may_be_charger else 0
          <<: [{sar-based: 0, erp-based: 0, far-field: 0, small-loop: 0, density-bound: 0},
               {far-field-estimate: 0, measured-fields: 0, measured-sar: 0}]
    passes: ratio < 1
  - measured-sar-sum

cautions:
  - id: client-in-contact
    routes: [coil-fields]
    when: may_be_charger
    cite: KDB 680106 D01 v04
    message: >-
      This result applies only if the client device lies in contact with the charger. Otherwise an
      inquiry to the FCC is required.
    note: The client device is in direct contact with the charger while it is charged.
  - id: taken-as-charger
    when: may_be_charger and source_type != 'charger'
    cite: KDB 680106 D01 v04
    message: >-
      This source is assumed to be a wireless charger. If it is another kind of coil, give 'source_type:
      coil'.
    note: This source is evaluated as a wireless charger.

next_steps: []

exhibit:
  symbols: {coil_e_limit: E_lim, coil_h_limit: H_lim, field_share: q}

wording:
  pass: "{device} complies with {rules} for {exposure}, under the conditions in this report."
  least_separation: 20 cm

examples:
  - given: {}
    each: {frequency: [50 kHz, 128 kHz, 6.78 MHz]}
    expect: {coil_e_limit: [83.0 V/m, 614 V/m, 121.5 V/m], coil_h_limit: [90.0 A/m, 1.63 A/m, 0.323 A/m]}
  - given: {frequency: 128 kHz, source_type: charger, power: 15 W, distance: 20 cm, measured_e_field: 2 V/m}
    each: {measured_h_field: [0.652 A/m, 0.815 A/m, 1.7 A/m]}
    expect: {verdict: [pass, inconclusive, fail]}
  - given: {frequency: 128 kHz, source_type: coil, distance: 20 cm, measured_e_field: 2 V/m, measured_h_field: 0.815 A/m}
    expect: {route: coil-fields, ratio: 0.250}
  - given: {frequency: 128 kHz, power: 15 W, distance: 20 cm, measured_e_field: 2 V/m, measured_h_field: 0.815 A/m}
    expect: {verdict: inconclusive}
  - given:
      distance: 20 cm
      source_type: charger
      transmitters:
        - {frequency: 128 kHz, power: 5 W, measured_e_field: 2 V/m, measured_h_field: 0.326 A/m}
        - {frequency: 128 kHz, power: 5 W, measured_e_field: 2 V/m, measured_h_field: 0.326 A/m}
    expect: {route: total, ratio: 0.800}
