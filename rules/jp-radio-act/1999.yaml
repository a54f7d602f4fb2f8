format: 1
id: jp-radio-act
version: "1999"
revision: 3
revisions:
  2: "Adds the second table, against stimulation. The first starts above 100 kHz."
  3: >-
    Bounds a small coil from 20 cm.
title: Japan's limits on field strength
cite: &article Radio Act Enforcement Regulations, Art. 21-4
cited_as: [電波法]
evidence: secondary
effective: {from: 1999-10-01, evidence: primary}
summary: The second table has applied since 2017-09-25, and is held here at every date.
covers: Fixed stations over 20 mW, above 10 kHz to 300 GHz.
leaves_out:
  - Mobile stations and stations of 20 mW or less, which the article does not cover; see jp-art-14-2.
sources:
  - https://www.tele.soumu.go.jp/horei/law_honbun/71ab6113.html
  - https://www.tele.soumu.go.jp/horei/law_honbun/72999500.html
uses: [peak-limits@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm
  P: power in mW

definitions:
  further_limit:
    meaning: the article has no further limit
    formula: none
    unit: mW/cm2
  reflection_factor:
    replaces: oet65
    meaning: allowance for reflection
    evidence: primary
    formula: 1 if reflection == 'none' else 2.56 if reflection == 'ground' and f >= 76 else 4

tables:
  - id: limits
    title: Limits on field strength and power density
    cite: *article
    by: f
    edges: upper-included
    columns: {e_limit: V/m, h_limit: A/m, s_limit: mW/cm2, averaging_time: min}
    rows:
      general:
        # Up to 100 kHz the second table holds alone.
        - {f: above 0.01 to 0.1, e_limit: 83,          h_limit: 21}
        - {f: 0.1 to 3,       e_limit: 275,            h_limit: 2.18 / f,                          averaging_time: 6, jump: {e_limit: 3.313}}
        - {f: 3 to 30,        e_limit: 824 / f,        h_limit: 2.18 / f,                          averaging_time: 6}
        - {f: 30 to 300,      e_limit: 27.5,           h_limit: 0.0728,         s_limit: 0.2,      averaging_time: 6}
        - {f: 300 to 1500,    e_limit: 1.585 * f**0.5, h_limit: f**0.5 / 237.8, s_limit: f / 1500, averaging_time: 6}
        - {f: 1500 to 300000, e_limit: 61.4,           h_limit: 0.163,          s_limit: 1,        averaging_time: 6}
  - id: stimulation
    title: The second table, against stimulation
    cite: *article
    evidence: primary
    by: f
    columns: {peak_e_limit: V/m, peak_h_limit: A/m}
    rows:
      general:
        - {f: above 0.01 to 10, peak_e_limit: 83, peak_h_limit: 21}

routes:
  - {id: far-field, extends: far-field, cite: *article, values: [averaging_time]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: *article, values: [averaging_time]}

simultaneous:
  - id: sums
    kind: evaluation
    title: Sums for heating and stimulation
    cite: *article
    evidence: unconfirmed
    sums:
      - name: heating, E
        terms: {far-field: e_share if f > 0.1 else 0, measured-fields: measured_e_share if f > 0.1 else 0}
      - name: heating, H
        terms: {far-field: h_share if f > 0.1 else 0, measured-fields: measured_h_share if f > 0.1 else 0}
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
    cite: *article
    message: These limits do not show compliance for a source within 20 cm of the body. Use jp-art-14-2.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: *article
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.
  - id: not-covered
    when: given(P) and P / duty_cycle <= 20
    cite: *article
    message: The article does not cover stations of 20 mW or less, nor mobile stations.
  - id: no-reflection
    routes: [far-field]
    when: reflection == 'none'
    cite: *article
    message: >-
      The prescribed calculation includes ground reflection. Set 'reflection: ground' unless there is
      none.
    note: Ground reflection is not included.

exhibit:
  # The formulas come from libraries whose sources are another regulator's.
  cites: {OET Bulletin 65: "", 47 CFR: "", KDB 447498: "", EN 62479: "", Recommendation 1999/519/EC: ""}

wording:
  least_separation: 20 cm

examples:
  # One for each row, then the table's ends.
  - {tier: general, given: {frequency: 0.55 MHz}, expect: {e_limit: 275.0 V/m, h_limit: 3.964 A/m, s_limit: none, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 13.56 MHz}, expect: {e_limit: 60.77 V/m, h_limit: 0.1608 A/m, s_limit: none, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 150 MHz}, expect: {e_limit: 27.50 V/m, h_limit: 0.07280 A/m, s_limit: 0.2000 mW/cm2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 900 MHz}, expect: {e_limit: 47.55 V/m, h_limit: 0.1262 A/m, s_limit: 0.6000 mW/cm2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 21000 MHz}, expect: {e_limit: 61.40 V/m, h_limit: 0.1630 A/m, s_limit: 1.000 mW/cm2, averaging_time: 6.000 min}}
  - tier: general
    given: {}
    each: {frequency: [10 kHz, 0.1 MHz, 0.101 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 83.00 V/m, 275.0 V/m, 61.40 V/m, none]}
  - given: {reflection: ground}
    each: {frequency: [75.9 MHz, 76 MHz]}
    expect: {reflection_factor: [4.000, 2.560]}

  - given: {}
    each: {frequency: [10 kHz, 10.1 kHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 83.00 V/m, 83.00 V/m, none], peak_h_limit: [none, 21.00 A/m, 21.00 A/m, none]}
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 10 GHz, eirp: 1 W}
        - {frequency: 10 GHz, eirp: 1 W}
    expect: {route: sums, ratio: 0.01592}
