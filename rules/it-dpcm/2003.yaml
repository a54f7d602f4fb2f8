format: 1
id: it-dpcm
version: "2003"
revision: 2
revisions:
  2: >-
    Bounds a small coil from 20 cm.
title: Italy's limits for fixed sources
cite: DPCM 8 July 2003
evidence: secondary
effective: {from: 2003-08-28, cite: the day of publication}
covers: The public near fixed telecom and broadcast sources, from 100 kHz to 300 GHz.
leaves_out:
  - The attention values, for places where people stay four hours or more.
sources:
  - "Gazzetta Ufficiale, acts 03A09711 and 098G0430"
  - https://polab.it/srl/2024/04/aumento-dei-limiti-di-esposizione/
uses: [field-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm

report_units: [W/m2]

tables:
  - id: limits
    title: Limits of exposure
    cite: DPCM 8 July 2003, Art. 3
    columns_differ: 0.07
    by: f
    edges: upper-included
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2, averaging_time: min}
    rows:
      general:
        - {f: 0.1 to 3, e_limit: 60, h_limit: 0.2, averaging_time: 6}
        - {f: 3 to 3000, e_limit: 20, h_limit: 0.05, s_limit: 1, averaging_time: 6, jump: {e_limit: 0.3333, h_limit: 0.25}}
        - {f: 3000 to 300000, e_limit: 40, h_limit: 0.1, s_limit: 4, averaging_time: 6, jump: {e_limit: 2, h_limit: 2, s_limit: 4}}

routes:
  - {id: far-field, extends: far-field, cite: DPCM 8 July 2003, values: [averaging_time]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: DPCM 8 July 2003, values: [averaging_time]}

simultaneous:
  - {id: sum, extends: sum, cite: DPCM 8 July 2003, evidence: unconfirmed, passes: ratio < 1}
  - loop-sum
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: DPCM 8 July 2003
    message: These limits do not show compliance for a source within 20 cm of the body. Use eu-low-power.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: attention-values
    cite: DPCM 8 July 2003; Law 214/2023, Art. 10
    message: >-
      The lower attention values for places where people stay four hours or more are not applied.
      Averaged over 24 hours, they are 15 V/m and 0.59 W/m2 since April 2024, and 6 V/m and 0.10 W/m2
      before.

exhibit:
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, by arithmetic on the table.
  - {tier: general, given: {frequency: 0.55 MHz}, expect: {e_limit: 60.00 V/m, h_limit: 0.2000 A/m, s_limit: none, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 95 MHz}, expect: {e_limit: 20.00 V/m, h_limit: 0.05000 A/m, s_limit: 1.000 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 30000 MHz}, expect: {e_limit: 40.00 V/m, h_limit: 0.1000 A/m, s_limit: 4.000 W/m2, averaging_time: 6.000 min}}

  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 60.0 V/m, 40.0 V/m, none]}
