format: 1
id: sar-limits
version: "1"
revision: 1
kind: library
title: Holding a measured SAR to its limit
cite: 47 CFR 1.1310(b) and (c)
evidence: primary

expects:
  body_sar_limit: W/kg
  limb_sar_limit: W/kg

inputs:
  SAR: measured_sar in W/kg
  R: distance in cm

definitions:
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
      - test: not given(R) or R <= 20 or body_part == 'implant'
        otherwise: beyond 20 cm a local SAR says nothing of whole-body exposure
    ratio: SAR / sar_limit
    passes: ratio <= 1
    values: [{sar: SAR}, sar_limit]
    compares: [sar, sar_limit]
