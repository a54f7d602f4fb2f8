format: 1
id: kr-emf
version: "2013"
revision: 2
revisions:
  2: >-
    Bounds a small coil from 20 cm.
title: Korea's limits on field strength
cite: Radio Waves Act, Art. 47-2
evidence: secondary
effective: {from: 2013-01-01, evidence: unconfirmed}
covers: The public from 3 kHz to 300 GHz.
leaves_out:
  - Workers, averaging times and pulses, for which no text was seen.
sources:
  - https://rra.go.kr/emf/wrongfact/knowing/index08.do
  - http://emf.or.kr/s3/s3_1.php
uses: [field-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm

report_units: [W/m2]

definitions:
  limit:
    replaces: field-limits
    meaning: the applicable limit; up to 10 MHz, where fields stimulate, nothing is averaged
    formula: table_limit * duty_cycle if f <= 10 else table_limit
    unit: mW/cm2

tables:
  - id: public
    title: Levels for the public
    cite: Radio Waves Act, Art. 47-2
    by: f
    edges: lower-included
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2}
    rows:
      general:
        - {f: 0.003 to 0.15, e_limit: 87, h_limit: 5}
        - {f: 0.15 to 1, e_limit: 87, h_limit: 0.73 / f}
        - {f: 1 to 10, e_limit: 87 / f**0.5, h_limit: 0.73 / f}
        - {f: 10 to 400, e_limit: 28, h_limit: 0.073, s_limit: 2}
        - {f: 400 to 2000, e_limit: 1.375 * f**0.5, h_limit: 0.0037 * f**0.5, s_limit: f / 200}
        - {f: 2000 to 300000, e_limit: 61, h_limit: 0.16, s_limit: 10}

routes:
  - {id: far-field, extends: far-field, cite: "Radio Waves Act, Art. 47-2"}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: "Radio Waves Act, Art. 47-2"}

simultaneous:
  - {id: sum, extends: sum, cite: "Radio Waves Act, Art. 47-2", evidence: unconfirmed}
  - loop-sum
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: Radio Waves Act, Art. 47-2
    message: These limits do not show compliance for a source within 20 cm of the body. Use kr-sar.
    note: These limits alone do not show compliance for a source within 20 cm of the body.

exhibit:
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: "", EN 62479: "", Recommendation 1999/519/EC: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, by arithmetic on the table.
  - {tier: general, given: {frequency: 0.021 MHz}, expect: {e_limit: 87.00 V/m, h_limit: 5.000 A/m, s_limit: none}}
  - {tier: general, given: {frequency: 0.39 MHz}, expect: {e_limit: 87.00 V/m, h_limit: 1.872 A/m, s_limit: none}}
  - {tier: general, given: {frequency: 3.2 MHz}, expect: {e_limit: 48.63 V/m, h_limit: 0.2281 A/m, s_limit: none}}
  - {tier: general, given: {frequency: 63 MHz}, expect: {e_limit: 28.00 V/m, h_limit: 0.07300 A/m, s_limit: 2.000 W/m2}}
  - {tier: general, given: {frequency: 890 MHz}, expect: {e_limit: 41.02 V/m, h_limit: 0.1104 A/m, s_limit: 4.450 W/m2}}
  - {tier: general, given: {frequency: 24000 MHz}, expect: {e_limit: 61.00 V/m, h_limit: 0.1600 A/m, s_limit: 10.00 W/m2}}

  - tier: general
    given: {}
    each: {frequency: [0.00297 MHz, 0.003 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 87.0 V/m, 61.0 V/m, none]}
