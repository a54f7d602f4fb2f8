format: 1
id: fcc-exemption
version: "2021"
revision: 3
revisions:
  2: "The factor for extremities ends at 20 cm. A sum of SAR over the limit is inconclusive."
  3: >-
    The exemptions hold for workers too. A fixed source takes MPE. Above 6 GHz the far-field formula
    never fails a portable source, and passes one only from 5 cm. SAR is judged beside power density to 8.5 GHz.
    A radiated power stands in where
    no gain is known.
title: FCC exemptions from routine evaluation
cite: 47 CFR 1.1307(b)(3)
cited_as: ["1.1307(b)(3)", 447498 D04]
evidence: primary
effective: {from: 2021-05-03, cite: 85 FR 18131; 86 FR 20456}
covers: Portable, mobile and fixed sources, by exemption and then by evaluation.
leaves_out:
  - Sources outside 100 kHz to 100 GHz, where 1.1310 has no limit.
  - A filing that mixes these exemptions with KDB 447498 D01 v06.
sources:
  - https://www.ecfr.gov/current/title-47/section-1.1307
  - https://www.govinfo.gov/content/pkg/FR-2021-04-20/html/2021-07720.htm
uses: [fcc-mpe@2020, fcc-above-6-ghz@1]

tiers:
  general: The public.
  occupational: Workers. The exemptions have no tier, so they hold for workers too.

inputs:
  f: frequency in MHz
  fG: frequency in GHz
  R: distance in m
  d: distance in cm
  P: source_power in mW
  ERP: erp in W
  spacing: antenna_spacing in cm

definitions:
  one_milliwatt:
    meaning: power that is exempt at any distance
    cite: 47 CFR 1.1307(b)(3)(i)(A)
    formula: 1
    unit: mW
  erp_20cm:
    meaning: threshold at 20 cm
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    evidence: secondary
    formula: 2040 * fG if fG < 1.5 else 3060
    unit: mW
  x:
    meaning: exponent of distance
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    evidence: secondary
    formula: -log10(60 / (erp_20cm * sqrt(fG)))
  p_th:
    meaning: SAR-based threshold, with under 0.5 cm taken as 0.5 cm
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    evidence: secondary
    formula: erp_20cm * (max(d, 0.5) / 20)**x if d <= 20 else erp_20cm
    unit: mW
  extremity_factor:
    meaning: the factor of 2.5 for extremities
    cite: KDB 447498 D04
    evidence: unconfirmed
    formula: 2.5
  sar_threshold:
    meaning: SAR-based threshold for the part exposed
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    formula: extremity_factor * p_th if body_part == 'extremity' and d < 20 else p_th
    unit: mW
  tested_power:
    meaning: the greater of power and ERP
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    formula: max(P, erp)
    unit: mW

tables:
  - id: erp-thresholds
    title: Table 1, ERP thresholds for a single source
    cite: 47 CFR 1.1307(b)(3)(i)(C)
    by: f
    edges: stricter
    columns: {erp_threshold: W}
    rows:
      general: &erp-rows
        - {f: 0.3 to 1.34,    erp_threshold: 1920 * R**2}
        - {f: 1.34 to 30,     erp_threshold: 3450 * R**2 / f**2}
        - {f: 30 to 300,      erp_threshold: 3.83 * R**2}
        - {f: 300 to 1500,    erp_threshold: 0.0128 * R**2 * f}
        - {f: 1500 to 100000, erp_threshold: 19.2 * R**2}
      occupational: *erp-rows

routes:
  - id: 1-mw
    kind: exemption
    title: 1 mW exemption
    cite: 47 CFR 1.1307(b)(3)(i)(A)
    when:
      - {test: 0.1 <= f <= 100000, otherwise: the limits apply from 100 kHz to 100 GHz}
    ratio: P / one_milliwatt
    passes: ratio <= 1
    values: [{tested_power: P}, {threshold: one_milliwatt}]
    compares: [tested_power, threshold]
  - id: sar-based
    kind: exemption
    title: SAR-based exemption
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    when:
      - &not-implant {test: body_part != 'implant', otherwise: an implant is exempt only at 1 mW or less}
      - {test: 0.3 <= fG <= 6, otherwise: the SAR-based threshold applies from 0.3 to 6 GHz}
      - {test: d <= 40, otherwise: the SAR-based threshold applies only up to 40 cm}
      - {test: d >= 20 or not is_fixed, otherwise: within 20 cm a fixed source is evaluated by MPE}
    ratio: tested_power / sar_threshold
    passes: ratio <= 1
    values: [tested_power, {threshold: sar_threshold}]
    compares: [tested_power, threshold]
  - id: erp-based
    kind: exemption
    title: ERP-based exemption
    cite: 47 CFR 1.1307(b)(3)(i)(C)
    when:
      - *not-implant
      - {test: not in_near_field, otherwise: the ERP threshold applies only from a distance of wavelength/(2 pi)}
    ratio: ERP / erp_threshold
    passes: ratio <= 1
    values: [{tested_power: ERP}, {threshold: erp_threshold}]
    compares: [tested_power, threshold]
  - density-bound
  - far-field-estimate
  - id: far-field
    extends: far-field
    when:
      - {test: d >= 20 or is_fixed, otherwise: MPE is not accepted for a portable source}
  - small-loop
  - id: measured-fields
    extends: measured-fields
    when:
      - {test: d >= 20 or is_fixed or f > 6000, otherwise: MPE is not accepted within 20 cm at or below 6 GHz}
  - measured-sar

simultaneous:
  - id: each-1-mw
    kind: exemption
    title: Each source at most 1 mW, 2 cm apart
    cite: 47 CFR 1.1307(b)(3)(ii)(A)
    when:
      - &at-most-1-mw {test: P <= one_milliwatt, otherwise: a source is over 1 mW}
      - {test: spacing >= 2, otherwise: the radiators are less than 2 cm apart}
    combine: largest
    sums:
      - terms: {1-mw: ratio}
    passes: ratio <= 1
  - id: total-1-mw
    kind: exemption
    title: Total power under 1 mW
    cite: 47 CFR 1.1307(b)(3)(ii)(A)
    when: [*at-most-1-mw]
    sums:
      - terms: {1-mw: ratio}
    passes: ratio < 1
  - id: exemption-sum
    kind: exemption
    title: Total exposure ratio of exempt sources
    cite: 47 CFR 1.1307(b)(3)(ii)(B)
    sums:
      - terms: {sar-based: ratio, erp-based: ratio}
    passes: ratio <= 1
  # A sum that holds an exemption's term shows no failure, so it counts as an exemption.
  - id: mixed-sum
    kind: exemption
    title: Total exposure ratio of exempt and evaluated sources
    cite: 47 CFR 1.1307(b)(3)(ii)(B)
    sums:
      - terms:
          <<: {sar-based: ratio, erp-based: ratio, density-bound: ratio, far-field-estimate: ratio}
          far-field: ratio
          small-loop: ratio
          measured-fields: ratio
          measured-sar: ratio
    passes: ratio <= 1
  - {id: sum, extends: sum, title: Total exposure ratio of evaluated sources}
  - id: measured-sum
    kind: measurement
    title: Total exposure ratio of measured sources
    cite: 47 CFR 1.1307(b)(3)(ii)(B)
    sums:
      - terms: {measured-fields: ratio}
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR and other measurements
    cite: 47 CFR 1.1307(b)(3)(ii)(B)
    sums:
      - terms: {measured-sar: ratio, measured-fields: ratio}
    passes: ratio <= 1

cautions:
  - id: gain-assumed
    routes: [1-mw, sar-based, density-bound]
    when: is_gain_assumed
    cite: FCC ID 2AU7R-MST-F433B and 2AHH9-NIP3A
    message: >-
      Only a radiated power is given, so the antenna gain is assumed to be 0 dBi. If the gain is lower,
      the conducted power is higher: give the gain.
    note: >-
      The radiated power is used in place of the conducted power. This assumes an antenna gain of at
      least 0 dBi.
  - id: strong-at-20-cm
    routes: [1-mw, sar-based, density-bound]
    when: is_strong_at_20_cm
    cite: 47 CFR 2.1091
    message: >-
      At 20 cm this source would reach more than a quarter of the power density limit, so the device may
      exceed that limit there. Evaluate it at 20 cm too.
    note: ""
  - id: under-5-mm
    routes: [sar-based]
    when: d < 0.5
    cite: 47 CFR 1.1307(b)(3)(i)(B)
    message: >-
      The threshold for 5 mm is used at this smaller distance. That is common lab practice, but the text
      of the rule starts at 5 mm.
    note: For a separation distance under 5 mm, the threshold for 5 mm is used.
  - id: portable
    routes: [measured-fields]
    when: d < 20 and f <= 6000 and not is_fixed
    cite: 47 CFR 1.1310(d)(2)
    message: >-
      Within 20 cm and at or below 6 GHz, measured fields can show that a limit is exceeded, but they
      cannot show compliance.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: OET Bulletin 65, edition 97-01
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.

next_steps:
  - {when: 0.1 <= f <= 6000, text: SAR evaluation is required}
  - {when: 6000 < f <= 100000, text: a power density measurement is required}
  - for: sum
    when: P <= one_milliwatt
    text: >-
      measure the exempt sources, or lower their power. If each is at most 1 mW, they are exempt with an
      antenna_spacing of 2 cm
  - {for: sum, text: "measure the exempt sources, or lower their power"}
  - for: missing-term
    text: >-
      the 1 mW exemption cannot be used in a total exposure ratio. Give a measured_sar for that source,
      or state that the radios never transmit simultaneously, or show that each is at most 1 mW with an
      antenna_spacing of 2 cm

exhibit:
  columns:
    radiated: {value: erp}
  symbols:
    {one_milliwatt: P_th, p_th: P_body, sar_threshold: P_th, erp_20cm: ERP_20cm, erp_threshold: ERP_th,
     tested_power: P_test, extremity_factor: k}

wording:
  pass: >-
    {device} complies with {rules}, under the conditions in this report. Some of its transmitters are
    exempt from routine evaluation, and the others are within the RF exposure limits.
  exempt: >-
    {device} is exempt from routine RF exposure evaluation according to {rules}, under the conditions in
    this report.
  evaluated: >-
    {device} complies with the RF exposure limits of 47 CFR 1.1310 for {exposure}, under the conditions
    in this report.
  least_separation: 0 mm

examples:
  - given: {frequency: 300 MHz}
    each: &table-1-distances {distance: [0.5 cm, 1 cm, 1.5 cm, 2 cm]}
    expect: {sar_threshold: [39 mW, 65 mW, 88 mW, 110 mW]}
    source: FCC 19-126, Table 1
  - given: {frequency: 450 MHz}
    each: *table-1-distances
    expect: {sar_threshold: [22 mW, 44 mW, 67 mW, 89 mW]}
    source: FCC 19-126, Table 1
  - given: {frequency: 835 MHz}
    each: *table-1-distances
    expect: {sar_threshold: [9.2 mW, 25 mW, 44 mW, 66 mW]}
    source: FCC 19-126, Table 1
  - given: {distance: 0.5 cm}
    each: {frequency: [2.4 GHz, 5.2 GHz, 5.8 GHz]}
    expect: {sar_threshold: [2.79 mW, 1.50 mW, 1.38 mW]}
    source: labs' notes
  - given: {frequency: 2450 MHz, body_part: extremity}
    each: {distance: [19.999 cm, 20 cm]}
    expect: {sar_threshold: [7649 mW, 3060 mW]}
    source: The factor is unconfirmed, so this checks only its copying.
  - given: {distance: 100 m}
    each: {frequency: [0.297 MHz, 0.3 MHz, 10 MHz, 150 MHz, 900 MHz, 100 GHz, 101 GHz]}
    expect: {erp_threshold: [none, 19200 kW, 345.0 kW, 38.30 kW, 115.2 kW, 192.0 kW, none]}
  - given: {frequency: 444 MHz, power: 5 W, gain: 20 dBi, distance: 1 m}
    expect: {verdict: fail, route: far-field, ratio: 13.4, threshold: 5.68 W}
  - given: {frequency: 2480 MHz, power: 3.00 dBm, gain: -0.5 dBi, distance: 5 mm}
    expect: {verdict: pass, route: sar-based, threshold: 2.717 mW}
  - given: {frequency: 403 MHz, gain: 0 dBi, distance: 0 mm, body_part: implant}
    each: {power: [1 mW, 1.01 mW]}
    expect: {verdict: [pass, inconclusive]}
  - given: {frequency: 13.56 MHz, power: 0.5 mW}
    expect: {route: 1-mw, ratio: 0.500}
  - given: {frequency: 2450 MHz, power: 1.53 W, gain: 0 dBi, distance: 30 cm}
    expect: {route: sar-based, ratio: 0.500}
  - given: {frequency: 2450 MHz, erp: 9.6 W, distance: 1 m}
    expect: {route: erp-based, ratio: 0.500}
  - given:
      distance: 5 mm
      antenna_spacing: 2 cm
      transmitters:
        - {frequency: 13.56 MHz, power: 0.9 mW}
        - {frequency: 13.56 MHz, power: 0.6 mW}
    expect: {route: each-1-mw, ratio: 0.900}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 13.56 MHz, power: 0.3 mW}
        - {frequency: 13.56 MHz, power: 0.6 mW}
    expect: {route: total-1-mw, ratio: 0.900}
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 2450 MHz, erp: 4.8 W}
        - {frequency: 2450 MHz, erp: 4.8 W}
    expect: {route: exemption-sum, ratio: 0.500}
  - given:
      distance: 1 m
      transmitters:
        - {frequency: 2450 MHz, eirp: 47.81 W, distance: 2 m}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 0.8 W/kg, distance: 5 mm}
    expect: {route: mixed-sum, ratio: 0.5951}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1 W/kg}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1 W/kg}
    expect: {route: mixed-sum, ratio: 1.250, verdict: inconclusive}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, measured_power_density: 0.6 mW/cm2}
        - {frequency: 2450 MHz, measured_power_density: 0.6 mW/cm2}
    expect: {route: measured-sum, ratio: 1.200, verdict: fail}

  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1 W/kg}
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1 W/kg}
    expect: {route: measured-sar-sum, ratio: 1.250, verdict: inconclusive}
  - given: {frequency: 7 GHz, power: 100 mW, gain: 0 dBi}
    each: {distance: [5 mm, 4.9 cm, 5 cm]}
    expect: {verdict: [inconclusive, inconclusive, pass]}
  - given: {frequency: 7 GHz, power: 100 mW, gain: 0 dBi, distance: 5 cm}
    expect: {route: far-field-estimate, ratio: 0.3183}
  - tier: occupational
    given: {frequency: 7 GHz, power: 2 mW, gain: 0 dBi, distance: 0 mm}
    expect: {route: density-bound, ratio: 0.400}
  - tier: occupational
    given: {distance: 100 m}
    each: {frequency: [0.3 MHz, 10 MHz, 150 MHz, 900 MHz, 100 GHz]}
    expect: {erp_threshold: [19200 kW, 345.0 kW, 38.30 kW, 115.2 kW, 192.0 kW]}
  - given: {frequency: 433.92 MHz, field_strength: 80 dBuV/m, measured_at: 3 m, distance: 5 mm}
    expect: {route: 1-mw, ratio: 0.0300, cautions: [gain-assumed]}
  # That SAR is judged to 8.5 GHz is unconfirmed, so these check only its copying.
  - given: {}
    each: {frequency: [6060 MHz, 8500 MHz, 8585 MHz]}
    expect: {sar_limit: [1.60 W/kg, 1.60 W/kg, none]}
  - {given: {frequency: 7 GHz, body_part: extremity}, expect: {sar_limit: 4.00 W/kg}}
  - tier: occupational
    given: {frequency: 7 GHz}
    each: {body_part: [head-body, extremity]}
    expect: {sar_limit: [8.00 W/kg, 20.0 W/kg]}
