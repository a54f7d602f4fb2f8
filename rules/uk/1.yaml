format: 1
id: uk
version: "1"
revision: 2
revisions:
  2: >-
    The levels show compliance for a coil up to 10 MHz at any distance.
kind: market
title: United Kingdom
cite: Ofcom's licence condition on EMF; SI 2016/588
evidence: secondary
effective: {from: 1998-04-01}
summary: ICNIRP's levels of 1998 for the public; closer than 20 cm, as in the EU.
uses: [device-classes@1]

tiers:
  general: The public.
  occupational: Workers.

inputs:
  f: frequency in MHz

definitions:
  sar_top:
    meaning: where the limits on SAR end, in MHz
    formula: 10000 if tier == 'general' else 6000

tries:
  - ruleset: icnirp@1998
    tiers: [general]
    when:
      - test: may_be_mobile or f <= 10 and has_fields and (f < 0.1 or is_low_coil or has_sar_10g) or f > 10 and f <= 10000 and has_sar_10g or f > 10000 and has_density
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: uk-si-588
    when:
      - test: may_be_mobile or f <= 10 and has_fields and (f < 0.1 or is_low_coil or has_sar_10g) or f > 10 and f <= 6000 and has_sar_10g or f > 6000 and has_density
        otherwise: these limits apply from 20 cm, and a separation distance is under 20 cm or is not given
  - ruleset: eu-low-power

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= sar_top and not has_sar_10g and not is_low_coil
    message: Measure SAR over 10 g.
    cite: EN 62479; ICNIRP Guidelines (1998)
  - test: power-density
    when: is_portable and f > sar_top and not has_density
    message: Measure the local power density.
    cite: EN 62479; ICNIRP Guidelines (1998)
  - test: fields
    when: (is_mobile or is_near_coil or is_portable and f <= 10) and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: ICNIRP Guidelines (1998)
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= sar_top and not has_sar_10g and not is_low_coil
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: EN 62479; ICNIRP Guidelines (1998)
  - test: power-density
    for: sum
    when: is_portable and f > sar_top and not has_density
    message: >-
      The total exposure ratio does not show compliance. Measure the local power density of this
      transmitter to replace its estimate.
    cite: EN 62479; ICNIRP Guidelines (1998)
  - test: fields
    for: sum
    when: is_near_coil and is_mobile and not has_fields
    message: Measure both E and H of the coil, to replace its upper bound in the total exposure ratio.
    cite: ICNIRP Guidelines (1998)
  - test: sar
    for: measured-sum
    when: is_portable and has_sar_10g
    message: The sum of the peak SAR values exceeds the limit. Measure the combined SAR with a volume scan.
    cite: EN 62479; ICNIRP Guidelines (1998)
  - test: fields
    for: measured-sum
    when: not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: ICNIRP Guidelines (1998)
  - test: power-density
    for: measured-sum
    when: is_portable and f > sar_top
    message: Measure the power density with all sources transmitting simultaneously.
    cite: EN 62479; ICNIRP Guidelines (1998)
