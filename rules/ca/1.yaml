format: 1
id: ca
version: "1"
revision: 2
revisions:
  2: >-
    A coil up to 10 MHz needs no SAR. A source within 20 cm and another beyond are summed.
kind: market
title: Canada
cite: RSS-102
evidence: secondary
effective: {from: 2015-03-19}
summary: Exactly 20 cm is filed as mobile, with a caution.
uses: [device-classes@1]

tiers:
  general: The public.
  occupational: Workers.

inputs:
  f: frequency in MHz

tries:
  - ruleset: ised-exemption
  - ruleset: ised-mpe
    some: not is_portable
    when:
      - test: may_be_mobile or has_sar_1g and f <= 6000
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: ised-total
    some: is_mobile and f > 10

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= 7125 and not has_sar_1g and not is_low_coil
    message: Measure SAR over 1 g, or over 10 g in limbs.
    cite: RSS-102
  - test: power-density
    when: is_portable and f > 6000 and not has_density
    message: Measure the local power density.
    cite: RSS-102
  - test: nerve-stimulation
    when: 0.003 <= f <= 10 and not has_fields
    message: Measure both E and H. This is required at any power.
    cite: RSS-102; Safety Code 6
  - test: fields
    when: f > 10 and (is_mobile or is_near_coil) and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: RSS-102
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_1g and not is_low_coil
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: RSS-102
  - test: sar-peak-separation
    for: measured-sum
    when: is_portable and has_sar_1g
    message: >-
      Show that the SAR to peak location separation ratio (SPLSR) is at most 0.02. Otherwise make a
      volume scan.
    cite: RSS-102
  - test: fields
    for: measured-sum
    when: not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: RSS-102
  - test: power-density
    for: measured-sum
    when: is_portable and f > 6000
    message: Measure the power density with all sources transmitting simultaneously.
    cite: RSS-102
