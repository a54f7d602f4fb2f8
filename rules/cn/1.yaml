format: 1
id: cn
version: "1"
revision: 2
revisions:
  2: >-
    From 20 cm, no rule on file applies to a device that is not fixed. Nor does one apply to a coil
    up to 10 MHz. A fixed station takes the field levels at any distance.
kind: market
title: China
cite: GB 8702-2014; GB 21288-2022
evidence: secondary
effective: {from: 2015-01-01}
summary: Fixed stations by GB 8702, and terminals within 20 cm by SAR over 10 g.
uses: [device-classes@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz
  R: distance in cm

definitions:
  is_portable:
    replaces: device-classes
    meaning: whether it is used within 20 cm of the body; a fixed station is not
    formula: body_part == 'implant' or given(R) and R < 20 and not is_fixed
  is_covered:
    replaces: device-classes
    meaning: whether a rule on file applies to it
    formula: is_fixed or is_portable and not is_low_coil

tries:
  - ruleset: cn-gb8702
    when:
      - test: is_fixed
        otherwise: "no rule on file applies: GB 8702 is for fixed stations, and leaves out terminals and appliances. For a station, give 'mounting: fixed'"
      - test: may_be_mobile
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: cn-gb21288
    some: is_portable and not is_low_coil or not given(R) and (has_sar_1g or has_sar_10g)

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_10g and not is_low_coil
    message: >-
      For a terminal of the public network, measure SAR over 10 g. rfcomply has no rule for other
      devices.
    cite: GB 21288-2022
  - test: inquiry
    when: is_portable and f > 6000
    message: Absorbed power density must be tested, and rfcomply has no limit for it. Ask the regulator.
    cite: GB 21288-2022
  - test: fields
    when: is_fixed and (is_mobile or is_near_coil) and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: GB 8702-2014
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_10g and not is_low_coil
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: GB 21288-2022
  - test: power-density
    for: sum
    when: is_portable and f > 6000 and not has_density
    message: >-
      The total exposure ratio does not show compliance. Measure the local power density of this
      transmitter to replace its estimate.
    cite: GB 21288-2022
  - test: sar
    for: measured-sum
    when: is_portable and has_sar_10g
    message: The sum of the peak SAR values exceeds the limit. Measure the combined SAR with a volume scan.
    cite: GB 21288-2022
  - test: fields
    for: measured-sum
    when: is_fixed and not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: GB 8702-2014
  - test: power-density
    for: measured-sum
    when: is_portable and f > 6000
    message: Measure the power density with all sources transmitting simultaneously.
    cite: GB 21288-2022
