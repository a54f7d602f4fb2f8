format: 1
id: in-dot
version: "2012"
revision: 2
revisions:
  2: "Takes up the corrections in the files that it uses."
title: India's limits near base stations
cite: DoT norms for base stations, 2012
evidence: secondary
effective: {from: 2012-09-01}
covers: The public near base stations, from 400 MHz to 300 GHz.
leaves_out:
  - Other fixed sources, and the higher limit of 2025, whose terms were not seen.
sources:
  - https://pib.gov.in/PressReleaseIframePage.aspx?PRID=1848739
uses: [field-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm

report_units: [W/m2]

tables:
  - id: base-stations
    title: Levels near base stations
    cite: DoT norms for base stations, 2012
    column_evidence: {e_limit: unconfirmed, h_limit: unconfirmed}
    columns_differ: 0.09
    by: f
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2}
    rows:
      general:
        - {f: 400 to 2000, e_limit: 0.434 * f**0.5, h_limit: 0.0011 * f**0.5, s_limit: f / 2000}
        - {f: 2000 to 300000, e_limit: 19.29, h_limit: 0.05, s_limit: 1}

routes:
  - {id: far-field, extends: far-field, cite: "DoT norms for base stations, 2012"}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: "DoT norms for base stations, 2012"}

simultaneous:
  - {id: sum, extends: sum, cite: "DoT norms for base stations, 2012", evidence: unconfirmed}
  - loop-sum
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: DoT norms for base stations, 2012
    message: These limits do not show compliance for a source within 20 cm of the body. Use in-sar.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: base-stations
    cite: DoT norms for base stations, 2012
    message: >-
      These are the limits of 2012, for base stations alone. In 2025 the limit for 5G stations rose
      from 1 to 5 W/m2, which is not applied here.

exhibit:
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: "", EN 62479: "", Recommendation 1999/519/EC: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, by arithmetic on the table.
  - {tier: general, given: {frequency: 890 MHz}, expect: {e_limit: 12.95 V/m, h_limit: 0.03282 A/m, s_limit: 0.4450 W/m2}}
  - {tier: general, given: {frequency: 24000 MHz}, expect: {e_limit: 19.29 V/m, h_limit: 0.05000 A/m, s_limit: 1.000 W/m2}}

  - tier: general
    given: {}
    each: {frequency: [396 MHz, 400 MHz, 300000 MHz, 303000 MHz]}
    expect: {s_limit: [none, 0.200 W/m2, 1.00 W/m2, none]}
