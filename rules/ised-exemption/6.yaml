format: 1
id: ised-exemption
version: "6"
revision: 3
revisions:
  2: "The grid runs to 6000 MHz."
  3: >-
    Interpolates in distance. The EIRP exemption was seen in a restatement.
title: Canada's exemptions from routine evaluation
cite: RSS-102 Issue 6
cited_as: [RSS-102]
evidence: secondary
effective: {from: 2023-12-15}
summary: New SAR exemption limits.
covers: Sources above 10 MHz, by the EIRP exemption, the SAR exemption limits or the 6-30 GHz rule.
leaves_out:
  - The exemptions for small coils and for absorbed power density, whose values are not on file.
  - The SAR exemption limits for workers' limbs.
sources:
  - Lab reports in the GitHub repository ruuvi/certifications
  - https://verkotan.com/2024/spr-002-is-changing-to-rss-102-ns-meas/
uses: [ised-exemption@5]

inputs:
  f: frequency in MHz
  d: distance in mm

grids:
  sar_exemption:
    replaces: ised-exemption
    title: SAR exemption limits
    cite: RSS-102 Issue 6, Table 11
    evidence: unconfirmed
    unit: mW
    down: {by: f, points: [300, 450, 835, 1900, 2450, 3500, 5800], between: interpolate, holds: [below, above]}
    across: {by: d, points: [5, 10, 15, 20, 25, 30, 35, 40, 45, 50], between: interpolate, holds: [below, above]}
    figures:
      - [ 45, 116, 139, 163, 189, 216, 246, 280, 319, 362]  # up to 300 MHz
      - [ 32,  71,  87, 104, 124, 147, 175, 208, 248, 296]  # 450 MHz
      - [ 21,  32,  41,  54,  72,  96, 129, 172, 228, 298]  # 835 MHz
      - [  6,  10,  18,  33,  57,  92, 138, 194, 257, 323]  # 1900 MHz
      - [  3,   7,  16,  32,  56,  89, 128, 170, 209, 245]  # 2450 MHz
      - [  2,   6,  15,  29,  50,  72,  94, 114, 134, 158]  # 3500 MHz
      - [  1,   5,  13,  23,  32,  41,  54,  74, 102, 128]  # 5800 MHz

routes:
  - {id: eirp, extends: eirp, cite: "RSS-102 Issue 6, 6.6"}
  - {id: sar-grid, extends: sar-grid, cite: "RSS-102 Issue 6, Table 11"}
  - 6-30-ghz
  - measured-sar
  - {id: low-frequency-fields, extends: low-frequency-fields, title: Measured fields against the levels up to 10 MHz, evidence: unconfirmed}
  - {id: measured-fields, extends: measured-fields, title: Measured fields against the reference levels, evidence: unconfirmed}

simultaneous:
  - id: total
    extends: total
    cite: RSS-102 Issue 6
    evidence: unconfirmed
  - measured-sum
  - measured-sar-sum

exhibit:
  # What is taken over from the earlier issue is filed under this one.
  cites: {RSS-102 Issue 5: RSS-102 Issue 6, "RSS-102 Issue 5, 2.5.2": "RSS-102 Issue 6, 6.6"}

examples:
  # The grid is unconfirmed, so these check only its copying.
  - given: {frequency: 300 MHz}
    each: &columns {distance: [5 mm, 10 mm, 15 mm, 20 mm, 25 mm, 30 mm, 35 mm, 40 mm, 45 mm, 50 mm]}
    expect: {sar_exemption: [45 mW, 116 mW, 139 mW, 163 mW, 189 mW, 216 mW, 246 mW, 280 mW, 319 mW, 362 mW]}
  - given: {frequency: 450 MHz}
    each: *columns
    expect: {sar_exemption: [32 mW, 71 mW, 87 mW, 104 mW, 124 mW, 147 mW, 175 mW, 208 mW, 248 mW, 296 mW]}
  - given: {frequency: 835 MHz}
    each: *columns
    expect: {sar_exemption: [21 mW, 32 mW, 41 mW, 54 mW, 72 mW, 96 mW, 129 mW, 172 mW, 228 mW, 298 mW]}
  - given: {frequency: 1900 MHz}
    each: *columns
    expect: {sar_exemption: [6 mW, 10 mW, 18 mW, 33 mW, 57 mW, 92 mW, 138 mW, 194 mW, 257 mW, 323 mW]}
  - given: {frequency: 2450 MHz}
    each: *columns
    expect: {sar_exemption: [3 mW, 7 mW, 16 mW, 32 mW, 56 mW, 89 mW, 128 mW, 170 mW, 209 mW, 245 mW]}
  - given: {frequency: 3500 MHz}
    each: *columns
    expect: {sar_exemption: [2 mW, 6 mW, 15 mW, 29 mW, 50 mW, 72 mW, 94 mW, 114 mW, 134 mW, 158 mW]}
  - given: {frequency: 5800 MHz}
    each: *columns
    expect: {sar_exemption: [1 mW, 5 mW, 13 mW, 23 mW, 32 mW, 41 mW, 54 mW, 74 mW, 102 mW, 128 mW]}
  - given: {distance: 5 mm}
    each: {frequency: [100 MHz, 375 MHz, 642.5 MHz, 1367.5 MHz, 2175 MHz, 2975 MHz, 4650 MHz, 5850 MHz]}
    expect: {sar_exemption: [45 mW, 38.50 mW, 26.50 mW, 13.50 mW, 4.500 mW, 2.500 mW, 1.500 mW, 1.000 mW]}
  - given: {frequency: 2450 MHz}
    each: {distance: [0 mm, 7.5 mm, 12.5 mm, 17.5 mm, 22.5 mm, 27.5 mm, 32.5 mm, 37.5 mm, 42.5 mm, 47.5 mm, 200 mm]}
    expect: {sar_exemption: [3 mW, 5.000 mW, 11.50 mW, 24.00 mW, 44.00 mW, 72.50 mW, 108.5 mW, 149.0 mW, 189.5 mW, 227.0 mW, 245 mW]}
  - given: {frequency: 2450 MHz, distance: 5 mm}
    expect: {threshold: 3.00 mW}
    source: published value
  - given:
      distance: 5 mm
      transmitters:
        - {name: a, frequency: 2450 MHz, power: 3 mW, gain: 0 dBi}
        - {name: b, frequency: 24 GHz, power: 0.5 mW, gain: 0 dBi}
    expect: {verdict: pass, ratio: 0.300}
    source: The factor of 0.25 is unconfirmed, so this checks only its copying.
