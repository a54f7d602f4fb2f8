format: 1
id: fcc-above-6-ghz
version: "1"
revision: 1
kind: library
title: Portable sources above 6 GHz, by a bound, an estimate, or SAR beside power density
cite: 47 CFR 2.1093(c)(1)
evidence: secondary
uses: [fcc-mpe@2020]

inputs:
  f: frequency in MHz
  R: distance in cm
  P: source_power in mW
  S: measured_power_density in mW/cm2

definitions:
  density_bound:
    meaning: the power density of all the conducted power through 1 cm2
    formula: P / 1
    unit: mW/cm2
  upper_sar_limit:
    meaning: the SAR limits of 47 CFR 1.1310(b) and (c), as Wi-Fi 6E reports apply them to 8.5 GHz
    evidence: unconfirmed
    formula: >-
      none if f > 8500
      else (4 if body_part == 'extremity' else 1.6) if tier == 'general'
      else (20 if body_part == 'extremity' else 8)
    unit: W/kg
  sar_limit:
    replaces: sar-limits
    meaning: local SAR limit for the part exposed
    formula: upper_sar_limit if f > 6000 else limb_sar_limit if body_part == 'extremity' else body_sar_limit
    unit: W/kg

routes:
  - id: density-bound
    kind: exemption
    title: Upper bound on the power density above 6 GHz
    cite: 47 CFR 1.1310(d) and 2.1093(c)(1)
    when:
      - &not-implant {test: body_part != 'implant', otherwise: field limits do not apply to an implant}
      - {test: f > 6000 and not is_fixed and R < 20, otherwise: the upper bound is for a portable source above 6 GHz}
      - {test: not given(measured_ratio) or measured_ratio <= density_bound / limit, otherwise: a measured value exceeds the upper bound}
    ratio: density_bound / limit
    passes: ratio <= 1
    values: [{power_density: density_bound}, limit]
    compares: [power_density, limit]
  # The formula is only an estimate here, so an excess shows no failure.
  - id: far-field-estimate
    kind: exemption
    title: Far-field estimate above 6 GHz
    cite: 47 CFR 2.1093(c)(1), and 2.1093(d) until 2021
    when:
      - *not-implant
      - {test: f > 6000 and not is_fixed and R < 20, otherwise: the estimate is for a portable source above 6 GHz}
      - {test: R >= 5, otherwise: the far-field formula passes a portable source only from 5 cm}
      - {test: not given(measured_ratio) or measured_ratio <= power_density / limit, otherwise: a measured value exceeds the estimate}
    ratio: power_density / limit
    passes: ratio <= 1
    values: [power_density, limit]
    compares: [power_density, limit]
  - id: measured-sar
    extends: measured-sar
    when:
      - {test: f <= 6000 or given(S), otherwise: above 6 GHz power density must be measured too}

simultaneous:
  - id: bound-sum
    kind: exemption
    title: Total exposure ratio of the upper bounds and estimates
    cite: 47 CFR 1.1307(b)(3)(ii)(B)
    sums:
      - terms: {density-bound: ratio, far-field-estimate: ratio}
    passes: ratio <= 1

exhibit:
  symbols: {density_bound: S_max, upper_sar_limit: SAR_lim}
