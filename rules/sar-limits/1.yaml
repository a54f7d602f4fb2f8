format: 1
id: sar-limits
version: "1"
revision: 2
revisions:
  2: >-
    SAR over 1 g and over 10 g are kept apart, SAR is scaled to the maximum power, and from 20 cm
    it does not overrule the field limits.
kind: library
title: Holding a measured SAR to its limit
cite: 47 CFR 1.1310(b) and (c)
evidence: primary

expects:
  body_sar_limit: W/kg
  limb_sar_limit: W/kg

inputs:
  SAR: measured_sar in W/kg
  SAR_1g: measured_sar_1g in W/kg
  SAR_10g: measured_sar_10g in W/kg
  P_max: stated_power in mW
  P_measured: power_when_measured in mW
  R: distance in cm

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
  sar_limit:
    meaning: local SAR limit for the part exposed
    formula: limb_sar_limit if body_part == 'extremity' else body_sar_limit
    unit: W/kg

routes:
  - id: measured-sar
    kind: measurement
    title: Measured SAR
    cite: 47 CFR 1.1310(b) and (c)
    when:
      - test: not given(R) or R < 20 or body_part == 'implant'
        otherwise: from 20 cm a local SAR says nothing of whole-body exposure
    ratio: scaled_sar / sar_limit
    passes: ratio <= 1
    values: [{sar: scaled_sar}, sar_limit]
    compares: [sar, sar_limit]
