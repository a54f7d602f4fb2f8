format: 1
id: cn-gb8702
version: "2014"
revision: 2
revisions:
  2: >-
    Bounds a small coil from 20 cm.
title: China's limits for the electromagnetic environment
cite: GB 8702-2014
cited_as: [GB 8702]
evidence: secondary
effective: {from: 2015-01-01}
covers: The public from 100 kHz to 300 GHz.
leaves_out:
  - A user's exposure to a terminal; see cn-gb21288.
  - The fifth of these levels that one project is held to by HJ/T 10.3-1996.
sources:
  - https://001doc.com/doc/1056538.html
  - http://www.srrc.org.cn/article23802.aspx
uses: [field-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm

report_units: [W/m2]

definitions:
  pulse_limit:
    meaning: the averaged power density at which a pulse reaches 1000 times the level
    evidence: unconfirmed
    formula: 1000 * duty_cycle * table_limit
    unit: mW/cm2
  limit:
    replaces: field-limits
    meaning: the applicable limit
    formula: pulse_limit if duty_cycle < 0.001 else table_limit
    unit: mW/cm2

# Read from a poor scan. Its exponents were restored so that the rows meet.
tables:
  - id: table-1
    title: Limits for public exposure
    cite: GB 8702-2014
    columns_differ: 0.1
    by: f
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2, averaging_time: min}
    rows:
      general:
        - {f: 0.1 to 3, e_limit: 40, h_limit: 0.1, s_limit: 4, averaging_time: 6}
        - {f: 3 to 30, e_limit: 67 / f**0.5, h_limit: 0.17 / f**0.5, s_limit: 12 / f, averaging_time: 6}
        - {f: 30 to 3000, e_limit: 12, h_limit: 0.032, s_limit: 0.4, averaging_time: 6}
        - {f: 3000 to 15000, e_limit: 0.22 * f**0.5, h_limit: 0.00059 * f**0.5, s_limit: f / 7500, averaging_time: 6}
        - {f: 15000 to 300000, e_limit: 27, h_limit: 0.073, s_limit: 2, averaging_time: 6}

routes:
  - {id: far-field, extends: far-field, cite: GB 8702-2014, values: [averaging_time]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: GB 8702-2014, values: [averaging_time]}

simultaneous:
  - {id: sum, extends: sum, cite: GB 8702-2014, evidence: unconfirmed}
  - loop-sum
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: GB 8702-2014
    message: These limits do not show compliance for a source within 20 cm of the body. Use cn-gb21288.
    note: These limits alone do not show compliance for a source within 20 cm of the body.

exhibit:
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: "", EN 62479: "", Recommendation 1999/519/EC: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, by arithmetic on the table.
  - {tier: general, given: {frequency: 0.55 MHz}, expect: {e_limit: 40.00 V/m, h_limit: 0.1000 A/m, s_limit: 4.000 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 9.5 MHz}, expect: {e_limit: 21.74 V/m, h_limit: 0.05516 A/m, s_limit: 1.263 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 300 MHz}, expect: {e_limit: 12.00 V/m, h_limit: 0.03200 A/m, s_limit: 0.4000 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 6700 MHz}, expect: {e_limit: 18.01 V/m, h_limit: 0.04829 A/m, s_limit: 0.8933 W/m2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 67000 MHz}, expect: {e_limit: 27.00 V/m, h_limit: 0.07300 A/m, s_limit: 2.000 W/m2, averaging_time: 6.000 min}}

  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 40.0 V/m, 27.0 V/m, none]}
