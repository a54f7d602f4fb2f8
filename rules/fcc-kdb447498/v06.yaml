format: 1
id: fcc-kdb447498
version: v06
revision: 3
revisions:
  2: "A sum of SAR over the limit is inconclusive. A charger is not excluded."
  3: >-
    A fixed source is not excluded. A source above 6 GHz enters by a bound or an estimate. The
    exclusions hold for workers too. A radiated power stands in where no gain is known, and a source
    that is strong at 20 cm gets a caution.
title: FCC guidance on SAR test exclusion
cite: KDB 447498 D01 v06
cited_as: [447498 D01]
evidence: secondary
effective: {from: 2015-10-23, evidence: unconfirmed}
summary: Guidance, still accepted as of 2026-10. One filing may not mix it with fcc-exemption.
covers: Portable sources up to 6 GHz by test exclusion, and above that by a bound; from 20 cm, MPE alone.
leaves_out:
  - Implants, and portable sources under 100 kHz.
  - The ratio of SAR to peak location separation.
sources:
  - https://apps.fcc.gov/oetcf/kdb/forms/FTSSearchResultPage.cfm?id=20676&switch=P
  - https://fcc.report/FCC-ID/2AOSL-M236/4383493
  - https://fcc.report/FCC-ID/N4ZFT1800/4370604
uses: [fcc-mpe@2020, fcc-above-6-ghz@1]

tiers:
  general: The public.
  occupational: Workers, who are held to the public's exclusions.

inputs:
  f: frequency in MHz
  fG: frequency in GHz
  R: distance in mm
  P: source_power in mW

definitions:
  d:
    meaning: distance, with under 5 mm taken as 5 mm
    cite: KDB 447498 D01 v06, 4.3.1
    formula: max(R, 5)
    unit: mm
  N:
    meaning: numeric threshold, for 1 g or for 10 g in extremities
    cite: KDB 447498 D01 v06, 4.3.1
    formula: 7.5 if body_part == 'extremity' else 3.0
  exclusion_value:
    meaning: exclusion value before rounding
    cite: KDB 447498 D01 v06, 4.3.1 a)
    formula: P / d * sqrt(fG)
  # No source says how halves round; here they round up.
  exclusion_value_rounded:
    meaning: exclusion value from whole mW and mm, to one decimal
    cite: KDB 447498 D01 v06, 4.3.1 a)
    formula: round(round(P) / round(d) * sqrt(fG), 1)
  threshold_a:
    meaning: power at the numeric threshold
    cite: KDB 447498 D01 v06, Appendix A
    formula: N * d / sqrt(fG)
    unit: mW
  P50:
    meaning: power at the numeric threshold at 50 mm
    cite: KDB 447498 D01 v06, 4.3.1 b)
    formula: N * 50 / sqrt(fG)
    unit: mW
  threshold_b:
    meaning: threshold beyond 50 mm
    cite: KDB 447498 D01 v06, 4.3.1 b)
    formula: P50 + (d - 50) * (f / 150 if f <= 1500 else 10)
    unit: mW
  threshold_100:
    meaning: threshold at 100 MHz, and half that of 50 mm when closer
    cite: KDB 447498 D01 v06, 4.3.1 c)
    formula: N * 50 / sqrt(0.1) + (d - 50) * 100 / 150 if d > 50 else N * 50 / sqrt(0.1) / 2
    unit: mW
  threshold_c:
    meaning: threshold under 100 MHz
    cite: KDB 447498 D01 v06, 4.3.1 c)
    formula: threshold_100 * (1 + log10(100 / f))
    unit: mW
  divisor_10g:
    meaning: the divisor of 18.75 for estimated 10 g SAR
    cite: KDB 447498 D01 v06, 4.3.2
    evidence: unconfirmed
    formula: 18.75
  distant_sar:
    meaning: the flat estimated SAR beyond 50 mm
    cite: KDB 447498 D01 v06, 4.3.2
    evidence: unconfirmed
    formula: 1.0 if body_part == 'extremity' else 0.4
    unit: W/kg
  estimated_sar:
    meaning: estimated SAR of an excluded source
    cite: KDB 447498 D01 v06, 4.3.2
    formula: >-
      exclusion_value / (divisor_10g if body_part == 'extremity' else 7.5) if d <= 50
      else distant_sar
    unit: W/kg

routes:
  - id: exclusion-a
    kind: exemption
    title: SAR test exclusion up to 50 mm
    cite: KDB 447498 D01 v06, 4.3.1 a)
    when:
      - &not-implant {test: body_part != 'implant', otherwise: the exclusions do not cover implants}
      - &not-fixed {test: not is_fixed, otherwise: a fixed source is evaluated by MPE}
      - &sar-band {test: 100 <= f <= 6000, otherwise: the exclusions of 4.3.1 a) and b) apply from 100 MHz to 6 GHz}
      - {test: R <= 50, otherwise: the exclusion of 4.3.1 a) applies only up to 50 mm}
    ratio: exclusion_value_rounded / N
    passes: ratio <= 1
    values: [exclusion_value, exclusion_value_rounded, {exclusion_limit: N}, {threshold: threshold_a}, estimated_sar]
    compares: [exclusion_value_rounded, exclusion_limit]
    shows: [exclusion_value]
  - id: exclusion-b
    kind: exemption
    title: SAR test exclusion beyond 50 mm
    cite: KDB 447498 D01 v06, 4.3.1 b)
    when:
      - *not-implant
      - *not-fixed
      - *sar-band
      - {test: 50 < R < 200, otherwise: the exclusion of 4.3.1 b) applies above 50 mm and under 200 mm}
    ratio: P / threshold_b
    passes: ratio <= 1
    values: [{power: P}, {threshold: threshold_b}, estimated_sar]
    compares: [power, threshold]
  - id: exclusion-c
    kind: exemption
    title: SAR test exclusion under 100 MHz
    cite: KDB 447498 D01 v06, 4.3.1 c)
    when:
      - *not-implant
      - *not-fixed
      - {test: source_type != 'charger', otherwise: a charger falls under KDB 680106}
      - {test: 0.1 <= f < 100, otherwise: the exclusion of 4.3.1 c) applies from 100 kHz to under 100 MHz}
      - &portable {test: R < 200, otherwise: from 20 cm only MPE applies}
    ratio: P / threshold_c
    passes: ratio <= 1
    values: [{power: P}, {threshold: threshold_c}, estimated_sar]
    compares: [power, threshold]
  - density-bound
  - far-field-estimate
  - id: far-field
    extends: far-field
    when:
      - {test: R >= 200 or is_fixed, otherwise: MPE applies from 20 cm}
  - small-loop
  - id: measured-fields
    extends: measured-fields
    when:
      - {test: R >= 200 or is_fixed or f > 6000, otherwise: MPE applies from 20 cm}
  - {id: measured-sar, extends: measured-sar, when: [*portable]}

simultaneous:
  - id: estimated-sar-sum
    kind: exemption
    title: Sum of estimated SAR
    cite: KDB 447498 D01 v06, 4.3.2
    sums:
      # An estimate gives way to a measurement.
      - terms: &estimated
          exclusion-a: estimated_sar / sar_limit if passed and not given(scaled_sar) else none
          exclusion-b: estimated_sar / sar_limit if passed and not given(scaled_sar) else none
          exclusion-c: estimated_sar / sar_limit if passed and not given(scaled_sar) else none
    passes: ratio <= 1
  - id: sar-sum
    kind: exemption
    title: Sum of estimated and measured SAR
    cite: KDB 447498 D01 v06, 4.3.2
    sums:
      - terms: {<<: *estimated, measured-sar: ratio}
    passes: ratio <= 1
  - id: mpe-sum
    extends: sum
    title: Sum of MPE ratios
    sums:
      - terms: {far-field: ratio, measured-fields: ratio}
  - id: mixed-sum
    kind: exemption
    title: Sum of SAR and MPE ratios
    cite: KDB 447498 D01 v06, 7.2
    evidence: unconfirmed
    sums:
      - terms:
          <<: *estimated
          measured-sar: ratio
          density-bound: ratio
          far-field-estimate: ratio
          far-field: ratio
          small-loop: ratio
          measured-fields: ratio
    passes: ratio <= 1
  - id: measured-sum
    kind: measurement
    title: Total exposure ratio of measured sources
    cite: KDB 447498 D01 v06, 4.3.2
    sums:
      - terms: {measured-fields: ratio}
    passes: ratio <= 1
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR and other measurements
    cite: KDB 447498 D01 v06, 4.3.2
    sums:
      - terms: {measured-sar: ratio, measured-fields: ratio}
    passes: ratio <= 1

cautions:
  - id: gain-assumed
    routes: [exclusion-a, exclusion-b, exclusion-c, density-bound]
    when: is_gain_assumed
    cite: FCC ID 2AU7R-MST-F433B and 2AHH9-NIP3A
    message: >-
      Only a radiated power is given, so the antenna gain is assumed to be 0 dBi. If the gain is lower,
      the conducted power is higher: give the gain.
    note: >-
      The radiated power is used in place of the conducted power. This assumes an antenna gain of at
      least 0 dBi.
  - id: strong-at-20-cm
    routes: [exclusion-a, exclusion-b, exclusion-c, density-bound]
    when: is_strong_at_20_cm
    cite: 47 CFR 2.1091
    message: >-
      At 20 cm this source would reach more than a quarter of the power density limit, so the device may
      exceed that limit there. Evaluate it at 20 cm too.
    note: ""
  - id: portable
    routes: [measured-fields]
    when: R < 200 and f <= 6000 and not is_fixed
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
  - {when: 0.1 <= f <= 6000 and R < 200, text: SAR evaluation is required}
  - {when: f > 6000 and R < 200, text: a power density measurement is required}
  - {for: sum, text: "measure the sources whose SAR is estimated, or lower their power"}

exhibit:
  symbols:
    {exclusion_value: V, exclusion_value_rounded: V_r, threshold_b: P_th, threshold_c: P_th, threshold_100: P_100,
     P50: P_50, estimated_sar: SAR_est, distant_sar: SAR_est, divisor_10g: x}

wording:
  pass: >-
    {device} complies with {rules}, under the conditions in this report. Some of its transmitters are
    excluded from SAR testing, and the others are within the RF exposure limits.
  exempt: "{device} is excluded from SAR testing according to {rules}, under the conditions in this report."
  evaluated: >-
    {device} complies with the RF exposure limits of 47 CFR 1.1310 for {exposure}, under the conditions
    in this report.
  least_separation: 0 mm

examples:
  - given: {frequency: 150 MHz}
    each: &appendix-a {distance: [5 mm, 10 mm, 15 mm, 20 mm, 25 mm]}
    expect: {threshold: [39 mW, 77 mW, 116 mW, 155 mW, 194 mW]}
    source: Appendix A
  - given: {frequency: 450 MHz}
    each: *appendix-a
    expect: {threshold: [22 mW, 45 mW, 67 mW, 89 mW, 112 mW]}
    source: Appendix A
  - given: {frequency: 900 MHz}
    each: *appendix-a
    expect: {threshold: [16 mW, 32 mW, 47 mW, 63 mW, 79 mW]}
    source: Appendix A
  - given: {frequency: 2450 MHz}
    each: *appendix-a
    expect: {threshold: [10 mW, 19 mW, 29 mW, 38 mW, 48 mW]}
    source: Appendix A
  - given: {frequency: 5800 MHz}
    each: *appendix-a
    expect: {threshold: [6 mW, 12 mW, 19 mW, 25 mW, 31 mW]}
    source: Appendix A
  - given: {frequency: 2450 MHz, power: 10 mW, distance: 5 mm}
    expect: {exclusion_value_rounded: 3.10, verdict: inconclusive}
  - given: {frequency: 2480 MHz, power: 3.00 dBm, distance: 5 mm}
    expect: {exclusion_value: 0.63, exclusion_value_rounded: 0.600, estimated_sar: 0.0838 W/kg, verdict: pass}
  - given: {frequency: 13.56 MHz}
    each: {distance: [5 mm, 110 mm]}
    expect: {threshold: [443 mW, 961 mW]}
  - given: {frequency: 150-900 MHz, power: 100 mW, distance: 100 mm}
    expect: {threshold: 370 mW, frequency: 370 MHz}
  - given: {frequency: 4 GHz, power: 1 mW, distance: 100 mm}
    each: {body_part: [head-body, extremity]}
    expect: {threshold: [575.0 mW, 687.5 mW], estimated_sar: [0.400 W/kg, 1.00 W/kg]}
    source: The flat estimates are unconfirmed, so this checks only their copying.
  - given: {frequency: 4 GHz, power: 15 mW, distance: 5 mm, body_part: extremity}
    expect: {estimated_sar: 0.3200 W/kg, verdict: pass}
    source: The divisor is unconfirmed, so this checks only its copying.
  - given: {frequency: 2450 MHz, power: 1 W, gain: 20 dBi, distance: 25 cm}
    expect: {verdict: fail, route: far-field, ratio: 12.7}
  - given: {frequency: 1 GHz, power: 12 mW, distance: 5 mm}
    expect: {route: exclusion-a, ratio: 0.800}
  - given: {frequency: 4 GHz, power: 115 mW, distance: 100 mm}
    expect: {route: exclusion-b, ratio: 0.200}
  - given: {frequency: 10 MHz, power: 100 mW, distance: 5 mm}
    expect: {route: exclusion-c, ratio: 0.2108}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 1 GHz, power: 15 mW}
        - {frequency: 1 GHz, power: 15 mW}
    expect: {route: estimated-sar-sum, ratio: 0.500}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 1 GHz, power: 15 mW}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 0.8 W/kg}
    expect: {route: sar-sum, ratio: 0.750}
  - given:
      distance: 20 cm
      transmitters:
        - {frequency: 2450 MHz, eirp: 1 W}
        - {frequency: 2450 MHz, eirp: 1 W}
    expect: {route: mpe-sum, ratio: 0.3979}
  # The mixed sum is unconfirmed, so these two check only its copying.
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 1 GHz, power: 15 mW}
        - {frequency: 2450 MHz, eirp: 1 W, distance: 20 cm}
    expect: {route: mixed-sum, ratio: 0.4489}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 0.8 W/kg}
        - {frequency: 2450 MHz, eirp: 3 W, distance: 20 cm}
    expect: {route: mixed-sum, ratio: 1.097, verdict: inconclusive}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1 W/kg}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1 W/kg}
    expect: {route: sar-sum, ratio: 1.250, verdict: inconclusive}
  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, measured_power_density: 0.6 mW/cm2}
        - {frequency: 2450 MHz, measured_power_density: 0.6 mW/cm2}
    expect: {route: measured-sum, ratio: 1.200, verdict: fail}

  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1 W/kg, distance: 25 cm}
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1 W/kg, distance: 25 cm}
    expect: {route: measured-sar-sum, ratio: 1.250, verdict: inconclusive}
  - given: {frequency: 7 GHz, power: 0.04 mW, distance: 5 mm}
    expect: {route: density-bound, ratio: 0.0400}
  - given: {frequency: 7 GHz, power: 100 mW, gain: 0 dBi, distance: 5 cm}
    expect: {route: far-field-estimate, ratio: 0.3183}
  - given: {frequency: 915 MHz, power: 700 mW, gain: 7.5 dBi, distance: 15 cm}
    expect: {route: exclusion-b, cautions: [strong-at-20-cm]}
