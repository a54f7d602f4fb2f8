format: 1
id: kr
version: "1"
revision: 2
revisions:
  2: >-
    No SAR is required of a coil up to 10 MHz, where no lab can measure it.
kind: market
title: South Korea
cite: Radio Waves Act, Art. 47-2
evidence: secondary
effective: {from: 2013-01-01}
summary: Closer than 20 cm, 20 mW or SAR over 1 g.
uses: [device-classes@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz

tries:
  - ruleset: kr-emf
    when:
      - test: may_be_mobile or f < 0.1 and has_fields
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: kr-sar

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= 10000 and not has_sar_1g and not is_low_coil
    message: Measure SAR over 1 g, or over 10 g in limbs.
    cite: Radio Waves Act, Art. 47-2
  - test: inquiry
    when: is_portable and f > 10000
    message: rfcomply has no limit for such a source within 20 cm. Ask the regulator.
    cite: Radio Waves Act, Art. 47-2
  - test: fields
    when: (is_mobile or is_near_coil or is_portable and f <= 10) and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: Radio Waves Act, Art. 47-2
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= 10000 and not has_sar_1g and not is_low_coil
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: Radio Waves Act, Art. 47-2
  - test: power-density
    for: sum
    when: is_portable and f > 10000 and not has_density
    message: >-
      The total exposure ratio does not show compliance. Measure the local power density of this
      transmitter to replace its estimate.
    cite: Radio Waves Act, Art. 47-2
  - test: fields
    for: sum
    when: is_near_coil and is_mobile and not has_fields
    message: Measure both E and H of the coil, to replace its upper bound in the total exposure ratio.
    cite: Radio Waves Act, Art. 47-2
  - test: sar
    for: measured-sum
    when: is_portable and has_sar_1g
    message: The sum of the peak SAR values exceeds the limit. Measure the combined SAR with a volume scan.
    cite: Radio Waves Act, Art. 47-2
  - test: fields
    for: measured-sum
    when: not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: Radio Waves Act, Art. 47-2
  - test: power-density
    for: measured-sum
    when: is_portable and f > 10000
    message: Measure the power density with all sources transmitting simultaneously.
    cite: Radio Waves Act, Art. 47-2
