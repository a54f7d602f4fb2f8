format: 1
id: au
version: "1"
revision: 2
revisions:
  2: >-
    No SAR is required of a coil up to 10 MHz, where no lab can measure it.
kind: market
title: Australia
cite: ARPANSA RPS S-1
evidence: secondary
effective: {from: 2021-02-01}
summary: Closer than 20 cm, its own exclusion levels or SAR.
uses: [device-classes@1]

tiers:
  general: The public.
  occupational: Workers.

inputs:
  f: frequency in MHz

tries:
  - ruleset: au-rps-s1
    when:
      - test: may_be_mobile or f <= 10 and has_fields and (f < 0.1 or has_sar_10g) or 10 < f <= 6000 and has_sar_10g
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: au-low-power

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_10g and not is_low_coil
    message: Measure SAR over 10 g.
    cite: ARPANSA RPS S-1
  - test: power-density
    when: is_portable and f > 6000 and not has_density
    message: Measure the local power density.
    cite: ARPANSA RPS S-1
  - test: fields
    when: (is_mobile or is_near_coil or is_portable and f <= 10) and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: ARPANSA RPS S-1
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_10g and not is_low_coil
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: ARPANSA RPS S-1
  - test: power-density
    for: sum
    when: is_portable and f > 6000 and not has_density
    message: >-
      The total exposure ratio does not show compliance. Measure the local power density of this
      transmitter to replace its estimate.
    cite: ARPANSA RPS S-1
  - test: fields
    for: sum
    when: is_near_coil and is_mobile and not has_fields
    message: Measure both E and H of the coil, to replace its upper bound in the total exposure ratio.
    cite: ARPANSA RPS S-1
  - test: sar
    for: measured-sum
    when: is_portable and has_sar_10g
    message: The sum of the peak SAR values exceeds the limit. Measure the combined SAR with a volume scan.
    cite: ARPANSA RPS S-1
  - test: fields
    for: measured-sum
    when: not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: ARPANSA RPS S-1
  - test: power-density
    for: measured-sum
    when: is_portable and f > 6000
    message: Measure the power density with all sources transmitting simultaneously.
    cite: ARPANSA RPS S-1
