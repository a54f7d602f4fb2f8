format: 1
id: au-rps-s1
version: "2021"
revision: 3
revisions:
  2: "Takes up the corrections in the files that it uses."
  3: >-
    Within 20 cm, SAR decides in place of measured fields.
    Bounds a small coil from 20 cm.
title: Australia's reference levels
cite: ARPANSA RPS S-1
cited_as: [ARPANSA, "AS/NZS 2772"]
evidence: secondary
effective: {from: 2021-02-01, cite: "RPS S-1, February 2021"}
summary: Carries the values of ICNIRP 2020.
covers: Whole-body, local and peak levels from 100 kHz to 300 GHz.
leaves_out:
  - Absorbed power density, whole-body SAR, limb currents, and the levels for exposures shorter than 6 minutes.
  - Which cells up to 10 MHz defer to the peak limits. Every ICNIRP level is held there.
sources:
  - https://www.emctech.com.au/arpansa-radiation-exposure-limits-rps-s-1/
uses: [icnirp@2020]

inputs:
  f: frequency in MHz
  R: distance in cm

routes:
  - id: far-field
    extends: far-field
    when: &from-100-khz
      - {test: f >= 0.1, otherwise: the standard starts at 100 kHz}
  - small-loop
  - {id: measured-fields, extends: measured-fields, when: *from-100-khz}
  - measured-sar

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20
    cite: ARPANSA RPS S-1
    message: >-
      These limits do not show compliance for a source within 20 cm of the body. Use au-low-power, or
      measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: ARPANSA RPS S-1
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H, or use au-low-power.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.
  - id: differs-from-icnirp
    when: f <= 10
    cite: ARPANSA RPS S-1
    message: >-
      Up to 10 MHz, some entries of RPS S-1 refer to the peak limits. This result applies both the
      averaged and the peak levels of ICNIRP. Check it against the standard.
    note: Up to 10 MHz, both the averaged and the peak reference levels of ICNIRP (2020) are applied.

examples:
  - given: {}
    each: {frequency: [1 MHz, 900 MHz, 3500 MHz]}
    expect: {limit: [18.27 W/m2, 4.500 W/m2, 10.00 W/m2]}
