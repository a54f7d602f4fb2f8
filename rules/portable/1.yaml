format: 1
id: portable
version: "1"
revision: 1
kind: library
title: Sources worn or held, by a low-power level, SAR or local power density
cite: EN 62479
evidence: secondary
uses: [sar-limits@1]

expects:
  body_sar_limit: W/kg
  limb_sar_limit: W/kg
  threshold: mW
  density_limit: W/m2

inputs:
  P: power in mW
  R: distance in cm
  S: measured_power_density in W/m2

routes:
  - id: low-power
    kind: exemption
    title: Low-power exclusion on power to the antenna
    cite: EN 62479
    when:
      - &not-implant {test: body_part != 'implant', otherwise: this does not cover implants}
    ratio: P / threshold
    passes: ratio <= 1
    values: [threshold]
    compares: [power, threshold]
  - measured-sar
  - id: measured-density
    kind: measurement
    title: Measured local power density
    cite: EN 62479
    when:
      - *not-implant
      - {test: not given(R) or R <= 20, otherwise: beyond 20 cm a local limit says nothing of whole-body exposure}
    ratio: S / density_limit
    passes: ratio <= 1
    values: [{power_density: S}, {limit: density_limit}]
    compares: [power_density, limit]

simultaneous:
  # Exposure that peaks in different places does not add up, so an excess is not yet a failure.
  - id: total
    kind: exemption
    title: Total exposure ratio
    cite: EN 62479
    evidence: unconfirmed
    sums:
      - terms: {low-power: ratio, measured-sar: ratio, measured-density: ratio}
    passes: ratio <= 1

wording:
  pass: >-
    {device} is excluded by its low power, or complies by measurement, under {rules}, {tier} tier,
    under the conditions stated here.
  least_separation: 0 mm
