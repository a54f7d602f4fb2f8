format: 1
id: uk-si-588
version: "2016"
revision: 2
revisions:
  2: >-
    Within 20 cm, SAR decides in place of measured fields.
    Bounds a small coil from 20 cm.
title: Great Britain's action levels for workers
cite: SI 2016/588
evidence: primary
effective: {from: 2016-07-01}
summary: Its values are those of Directive 2013/35/EU, and are taken from that file.
covers: Workers from 3 kHz to 300 GHz, with SAR, pulses and the non-thermal levels up to 10 MHz.
leaves_out:
  - Whole-body SAR, the high action level, and contact and limb currents.
sources:
  - "The GitHub repository legalize-dev/legalize-uk, uk/uksi-2016-588.md"
uses: [eu-2013-35@2013]

routes:
  - {id: far-field, extends: far-field, cite: SI 2016/588}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: SI 2016/588}
  - {id: measured-sar, extends: measured-sar, cite: SI 2016/588}

examples:
  - {given: {frequency: 900 MHz}, expect: {e_limit: 90.00 V/m, b_limit: 0.3000 uT}}
