format: 1
id: cn-gb21288
version: "2022"
revision: 2
revisions:
  2: "Only a fixed source fails by a calculation of the field levels."
title: China's limits for terminals
cite: GB 21288-2022
cited_as: [GB 21288]
evidence: secondary
effective: {from: 2024-01-01}
covers: Terminals used within 20 cm, by measured SAR up to 6 GHz.
leaves_out:
  - Absorbed power density above 6 GHz, and any exemption.
sources:
  - https://gatpdffiledownload.asia/pdf/8385.html
uses: [cn-gb8702@2014, portable@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz

definitions:
  body_sar_mass:
    replaces: sar-limits
    meaning: grams that SAR in the head and trunk is averaged over
    formula: 10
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
    cite: GB 21288-2022
    column_evidence: {limb_sar_limit: unconfirmed}
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      general:
        - {f: 0.1 to 6000, body_sar_limit: 2, limb_sar_limit: 4}

routes:
  - {id: low-power, extends: low-power, cite: "GB 21288-2022"}
  - {id: measured-sar, extends: measured-sar, cite: "GB 21288-2022"}
  - {id: measured-density, extends: measured-density, cite: "GB 21288-2022"}
  - id: distant-field
    extends: distant-field
    when:
      - test: is_fixed or power_density <= limit
        otherwise: these limits are for fixed stations, so another kind of source does not fail by exceeding them
  - distant-fields-measured
  - small-loop

simultaneous:
  - {id: total, extends: total, cite: "GB 21288-2022"}
  - measured-sar-sum

examples:
  - tier: general
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 6000 MHz, 6060 MHz]}
    expect: {body_sar_limit: [none, 2.00 W/kg, 2.00 W/kg, none], limb_sar_limit: [none, 4.00 W/kg, 4.00 W/kg, none]}
