format: 1
id: in-sar
version: "2012"
revision: 2
revisions:
  2: "Only a fixed source fails by a calculation of the field levels."
title: India's limit on SAR for handsets
cite: DoT norms for handsets, 2012
evidence: secondary
effective: {from: 2012-09-01}
covers: Handsets, by measured SAR in the head and trunk.
leaves_out:
  - Limbs and any exemption. Its range of frequencies was not found, and is taken as 100 kHz to 6 GHz.
sources:
  - http://www.thehindubusinessline.com/industry-and-economy/info-tech/article3844923.ece
uses: [in-dot@2012, portable@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz

definitions:
  body_sar_mass:
    replaces: sar-limits
    meaning: grams that SAR in the head and trunk is averaged over
    formula: 1
  threshold:
    meaning: no low-power level is known
    formula: none
    unit: mW
  density_limit:
    meaning: no limit on local power density is known
    formula: none
    unit: W/m2

tables:
  - id: sar
    title: Limits on local SAR
    cite: DoT norms for handsets, 2012
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      general:
        - {f: 0.1 to 6000, body_sar_limit: 1.6}

routes:
  - {id: low-power, extends: low-power, cite: "DoT norms for handsets, 2012"}
  - {id: measured-sar, extends: measured-sar, cite: "DoT norms for handsets, 2012"}
  - {id: measured-density, extends: measured-density, cite: "DoT norms for handsets, 2012"}
  - id: distant-field
    extends: distant-field
    when:
      - test: is_fixed or power_density <= limit
        otherwise: these limits are for fixed stations, so another kind of source does not fail by exceeding them
  - distant-fields-measured
  - small-loop

simultaneous:
  - {id: total, extends: total, cite: "DoT norms for handsets, 2012"}
  - measured-sar-sum

examples:
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {body_sar_limit: [none, 1.60 W/kg, 1.60 W/kg, none]}
