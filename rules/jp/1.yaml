format: 1
id: jp
version: "1"
revision: 2
revisions:
  2: >-
    No SAR is required of a coil up to 10 MHz, where no lab can measure it.
kind: market
title: Japan
cite: Radio Act Enforcement Regulations, Art. 21-4; Radio Equipment Regulations, Art. 14-2
evidence: secondary
effective: {from: 1999-10-01}
summary: Exactly 20 cm is filed as mobile, though Art. 14-2 includes it.
uses: [device-classes@1]

tiers:
  general: The public.

inputs:
  f: frequency in MHz

tries:
  - ruleset: jp-radio-act
    when:
      - test: may_be_mobile or f < 0.1 and has_fields
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: jp-art-14-2

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_10g and not is_low_coil
    message: Measure SAR over 10 g.
    cite: Radio Equipment Regulations, Art. 14-2
  - test: power-density
    when: is_portable and f > 6000 and not has_density
    message: Measure the local power density.
    cite: Radio Equipment Regulations, Art. 14-2
  - test: fields
    when: (is_mobile or is_near_coil or is_portable and f <= 10) and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: Radio Act Enforcement Regulations, Art. 21-4
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_10g and not is_low_coil
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: Radio Equipment Regulations, Art. 14-2
  - test: power-density
    for: sum
    when: is_portable and f > 6000 and not has_density
    message: >-
      The total exposure ratio does not show compliance. Measure the local power density of this
      transmitter to replace its estimate.
    cite: Radio Equipment Regulations, Art. 14-2
  - test: fields
    for: sum
    when: is_near_coil and is_mobile and not has_fields
    message: Measure both E and H of the coil, to replace its upper bound in the total exposure ratio.
    cite: Radio Act Enforcement Regulations, Art. 21-4
  - test: sar
    for: measured-sum
    when: is_portable and has_sar_10g
    message: The sum of the peak SAR values exceeds the limit. Measure the combined SAR with a volume scan.
    cite: Radio Equipment Regulations, Art. 14-2
  - test: fields
    for: measured-sum
    when: not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: Radio Act Enforcement Regulations, Art. 21-4
  - test: power-density
    for: measured-sum
    when: is_portable and f > 6000
    message: Measure the power density with all sources transmitting simultaneously.
    cite: Radio Equipment Regulations, Art. 14-2
