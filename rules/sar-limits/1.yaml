format: 1
id: sar-limits
version: "1"
revision: 3
revisions:
  2: "SAR over 1 g and over 10 g are kept apart, SAR is scaled to the maximum power, and from 20 cm it does not overrule the field limits."
  3: >-
    Within 20 cm, SAR decides in place of measured fields.
kind: library
title: Comparing a measured SAR with its limit
cite: 47 CFR 1.1310(b) and (c)
evidence: primary

expects:
  body_sar_limit: W/kg
  limb_sar_limit: W/kg

inputs:
  f: frequency in MHz
  SAR: measured_sar in W/kg
  SAR_1g: measured_sar_1g in W/kg
  SAR_10g: measured_sar_10g in W/kg
  P_max: stated_power in mW
  P_measured: power_when_measured in mW
  R: distance in cm
  P: power in W
  EIRP: eirp in W
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  S: measured_power_density in W/m2

definitions:
  body_sar_mass:
    meaning: grams that SAR in the head and trunk is averaged over; a ruleset replaces this
    formula: none
  sar_mass:
    meaning: grams that SAR is averaged over in the part exposed
    formula: 10 if body_part == 'extremity' else body_sar_mass
  reported_sar:
    meaning: measured SAR over that mass
    formula: highest(SAR, SAR_1g if sar_mass == 1 else SAR_10g if sar_mass == 10 else none)
    unit: W/kg
  scaled_sar:
    meaning: measured SAR at the maximum power
    formula: reported_sar * P_max / P_measured if given(P_measured) else reported_sar
    unit: W/kg
  # Under 0.08 W/kg times 20 kg, not even a child who took all of it would reach the whole-body limit.
  is_strong:
    meaning: whether the power could exceed the limit on whole-body SAR
    formula: P > 1.6 if given(P) else given(EIRP) and EIRP > 1.6
  sar_limit:
    meaning: local SAR limit for the part exposed
    formula: limb_sar_limit if body_part == 'extremity' else body_sar_limit
    unit: W/kg
  sar_decides:
    meaning: whether a measured SAR decides in place of measured fields
    cite: 47 CFR 1.1310(d)(2)
    formula: given(scaled_sar) and given(sar_limit) and given(R) and R < 20 and 10 < f <= 6000

routes:
  - id: measured-sar
    kind: measurement
    title: Measured SAR
    cite: 47 CFR 1.1310(b) and (c)
    when:
      - test: R < 20 or body_part == 'implant' or not (given(R) or is_strong)
        otherwise: from 20 cm a local SAR does not cover whole-body exposure
    ratio: scaled_sar / sar_limit
    passes: ratio <= 1
    values: [{sar: scaled_sar}, sar_limit]
    compares: [sar, sar_limit]

cautions:
  - id: no-distance
    routes: [measured-sar]
    when: not given(R) and body_part != 'implant'
    cite: 47 CFR 1.1310(d)
    message: No distance is given. A local SAR shows compliance only for use within 20 cm of the body.
  - id: sar-decides
    routes: [measured-sar]
    when: sar_decides and (given(E) or given(H) or given(S))
    cite: 47 CFR 1.1310(d)(2)
    message: Within 20 cm, compliance is shown by SAR. The measured fields are not compared with their limits.
