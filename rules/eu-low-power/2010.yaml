format: 1
id: eu-low-power
version: "2010"
revision: 3
revisions:
  2: "The public's SAR limits run to 10 GHz. A sum of SAR over the limit is inconclusive."
  3: >-
    A source from 20 cm, or a measured coil, enters the sum by its fields. A radiated power stands
    in where no gain is known. The level of 20 mW was seen in a restatement.
title: EU low-power exclusion
cite: EN 62479 and EN 50663
cited_as: [EN 62479, IEC 62479, EN 50663]
evidence: secondary
effective: {from: 2010-09-01, evidence: unconfirmed}
covers: Low-power equipment from 10 MHz to 300 GHz, at any distance, and a measured coil beside it.
leaves_out:
  - Implants, the alternative exclusion levels, and workers' fields, measured or calculated.
sources:
  - Lab reports in the GitHub repository ruuvi/certifications
uses: [eu-1999-519@1999]

tiers:
  general: The public.
  occupational: Workers.

inputs:
  f: frequency in MHz
  R: distance in cm
  P: source_power in mW
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  S: measured_power_density in W/m2

definitions:
  antenna_power:
    meaning: the power to the antenna, where the EIRP is over the level or not known
    evidence: unconfirmed
    formula: P
    unit: mW
  counted_power:
    meaning: the power that is held to the level
    formula: P if given(eirp) and eirp <= threshold else antenna_power
    unit: mW
  threshold:
    meaning: exclusion level for the part exposed
    formula: limb_threshold if body_part == 'extremity' else body_threshold
    unit: mW

tables:
  - id: public-level
    title: Exclusion level for the public's head and trunk
    cite: EN 62479 and EN 50663
    by: f
    columns: {body_threshold: mW}
    rows:
      general:
        - {f: 10 to 300000, body_threshold: 20}
  - id: limb-levels
    title: Exclusion levels for limbs
    cite: EN 62479 and EN 50663
    evidence: unconfirmed
    by: f
    columns: {limb_threshold: mW}
    rows:
      general:
        - {f: 10 to 300000, limb_threshold: 40}
      occupational:
        - {f: 10 to 300000, limb_threshold: 200}
  - id: worker-level
    title: Exclusion level for workers' head and trunk
    cite: EN 62479 and EN 50663
    evidence: unconfirmed
    by: f
    columns: {body_threshold: mW}
    rows:
      occupational:
        - {f: 10 to 300000, body_threshold: 100}
  - id: workers-sar
    title: Workers' limits on local SAR, over 10 g
    cite: Directive 2013/35/EU, Annex III
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      occupational:
        - {f: 0.1 to 6000, body_sar_limit: 10, limb_sar_limit: 20}

routes:
  - id: low-power
    kind: exemption
    title: Low-power exclusion on power to the antenna, 10 MHz to 300 GHz
    cite: EN 62479 and EN 50663
    when:
      - {test: body_part != 'implant', otherwise: the exclusion does not cover implants}
      - test: tier == 'general' or not (given(E) or given(H) or given(S))
        otherwise: a field measured for workers must be compared with the action levels of eu-2013-35
      - test: not given(R) or R < 20 or not given(eirp) or eirp <= threshold
        otherwise: from 20 cm the antenna gain must be included, and the field limits apply
      - {test: source_type != 'charger', otherwise: a charger's fields must be measured}
    ratio: counted_power / threshold
    passes: ratio <= 1
    values: [{power: P}, threshold]
    compares: [power, threshold]
  - id: measured-sar
    extends: measured-sar
    cite: EN 62479 and EN 50663
    when:
      - &above-10-mhz {test: f > 10, otherwise: up to 10 MHz stimulation limits apply}
  # These are for the other sources of the same device.
  - id: far-field
    extends: far-field
    when:
      - *above-10-mhz
      - {test: R >= 20, otherwise: the reference levels apply from 20 cm}
      - {test: tier == 'general', otherwise: fields for workers are evaluated under eu-2013-35}
  - small-loop
  - id: measured-fields
    extends: measured-fields
    when:
      - test: (R >= 20 or source_type != 'radio') if f <= 10 else (R >= 20 or f > 10000 and given(S))
        otherwise: reference levels do not apply to very local exposure

simultaneous:
  - id: sum
    kind: exemption
    title: Total exposure ratio
    cite: EN 62479 and EN 50663
    evidence: unconfirmed
    sums:
      # Up to 10 MHz fields may stimulate, which adds up as field strength.
      - terms:
          <<: {low-power: ratio, measured-sar: ratio, far-field: ratio, small-loop: ratio}
          measured-fields: ratio if f > 10 else sqrt(ratio)
    passes: ratio <= 1
  - measured-sum
  - id: measured-sar-sum
    kind: measurement
    if_over: inconclusive
    title: Sum of measured SAR and other measurements
    cite: EN 62479 and EN 50663
    sums:
      - terms: {measured-sar: ratio, measured-fields: ratio}
    passes: ratio <= 1

cautions:
  - id: gain-assumed
    routes: [low-power]
    when: is_gain_assumed
    cite: EN 62479
    message: >-
      Only a radiated power is given, so the antenna gain is assumed to be 0 dBi. If the gain is lower,
      the conducted power is higher: give the gain.
    note: >-
      The radiated power is used in place of the conducted power. This assumes an antenna gain of at
      least 0 dBi.
  - id: strong-at-20-cm
    routes: [low-power]
    when: is_strong_at_20_cm
    cite: EN 62311
    message: >-
      At 20 cm this source would reach more than a quarter of the power density limit, so the device may
      exceed that limit there. Evaluate it at 20 cm too.
    note: ""
  - id: eirp-higher
    routes: [low-power]
    when: P <= threshold and eirp > threshold
    cite: EN 62479 and EN 50663
    message: Many labs compare the EIRP with this exclusion level. The EIRP is above it, or is not known.
    note: The exclusion level is compared with the power into the antenna, and not with the EIRP.

next_steps:
  - {when: f < 10 or R >= 20, text: "evaluate it with eu-1999-519, or eu-2013-35 for workers"}
  - {text: a SAR or power density measurement is required}
  - {for: sum, text: "a measurement is required, or from 20 cm an evaluation under eu-1999-519"}

exhibit:
  standards: {assessment: "", limits: Recommendation 1999/519/EC}
  inline: [counted_power, antenna_power]

wording:
  pass: >-
    {device} complies with {rules} for {exposure}, under the conditions in this report. Some of its
    transmitters meet the low-power exclusion, and the others are within the RF exposure limits.
  exempt: >-
    {device} meets the low-power exclusion of {rules} for {exposure}, and therefore complies, under the
    conditions in this report.
  evaluated: >-
    {device} complies with the RF exposure limits of {rules} for {exposure}, under the conditions in
    this report.
  least_separation: 0 mm

examples:
  # All but the public's 20 mW is unconfirmed, so these check only its copying.
  - tier: general
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 300000 MHz, 303000 MHz]}
    expect: {body_threshold: [none, 20.00 mW, 20.00 mW, none]}
  - tier: general
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 300000 MHz, 303000 MHz]}
    expect: {limb_threshold: [none, 40.00 mW, 40.00 mW, none]}
  - tier: occupational
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 300000 MHz, 303000 MHz]}
    expect: {body_threshold: [none, 100.0 mW, 100.0 mW, none]}
  - tier: occupational
    given: {}
    each: {frequency: [9.9 MHz, 10 MHz, 300000 MHz, 303000 MHz]}
    expect: {limb_threshold: [none, 200.0 mW, 200.0 mW, none]}
  - {tier: general, given: {frequency: 2450 MHz}, expect: {body_sar_limit: 2.00 W/kg, limb_sar_limit: 4.00 W/kg}}
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 10000 MHz, 10100 MHz]}
    expect: {sar_limit: [none, 2.00 W/kg, 2.00 W/kg, none]}
  - {tier: occupational, given: {frequency: 2450 MHz}, expect: {body_sar_limit: 10.0 W/kg, limb_sar_limit: 20.0 W/kg}}
  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {sar_limit: [none, 10.0 W/kg, 10.0 W/kg, none]}
  - given: {frequency: 2450 MHz, gain: 0 dBi}
    each: {power: [20 mW, 20.1 mW]}
    expect: {verdict: [pass, inconclusive]}
  - given: {frequency: 2450 MHz, power: 5 mW}
    expect: {route: low-power, ratio: 0.250}
  - given:
      distance: 0 mm
      transmitters:
        - {frequency: 2450 MHz, power: 5 mW}
        - {frequency: 2450 MHz, power: 5 mW}
    expect: {route: sum, ratio: 0.500}
  - given:
      distance: 0 mm
      transmitters:
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1.5 W/kg}
        - {frequency: 2450 MHz, power: 0.1 W, gain: 0 dBi, measured_sar: 1.5 W/kg}
    expect: {route: sum, ratio: 1.500, verdict: inconclusive}

  - given:
      distance: 5 mm
      transmitters:
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1.5 W/kg}
        - {frequency: 2450 MHz, power: 1 mW, gain: 0 dBi, measured_sar: 1.5 W/kg}
    expect: {route: measured-sar-sum, ratio: 1.500, verdict: inconclusive}
  # 1 W at 25 cm is 1.273 W/m2 against 10.
  - given:
      transmitters:
        - {frequency: 2450 MHz, power: 5 mW, gain: 0 dBi, distance: 5 mm}
        - {frequency: 2450 MHz, eirp: 1 W, distance: 25 cm}
    expect: {route: sum, ratio: 0.3773}
