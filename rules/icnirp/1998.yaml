format: 1
id: icnirp
version: "1998"
revision: 3
revisions:
  2: "Adds the limits on SAR."
  3: >-
    Within 20 cm, SAR decides in place of measured fields.
    Bounds a small coil from 20 cm. The levels hold at any distance for a coil up to 10 MHz.
title: ICNIRP reference levels
cite: ICNIRP Guidelines (1998)
evidence: secondary
effective: {from: 1998-04-01, evidence: unconfirmed}
summary: The public's levels are those that the EU adopted, and are taken from its file.
covers: The public from 3 kHz and workers from 65 kHz, to 300 GHz.
leaves_out:
  - Whole-body SAR, and contact and limb currents.
sources:
  - Colombia's Decree 195 of 2005, which adopts the tables
uses: [eu-1999-519@1999]

tiers:
  general: The public.
  occupational: Adults exposed at work under known conditions, and trained to take care.

inputs:
  f: frequency in MHz
  fG: frequency in GHz
  R: distance in cm

tables:
  - id: occupational
    title: Reference levels for occupational exposure
    cite: ICNIRP Guidelines (1998)
    by: f
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, s_limit: W/m2}
    rows:
      occupational:
        - {f: 0.065 to 1,     e_limit: 610,        h_limit: 1.6 / f}
        - {f: 1 to 10,        e_limit: 610 / f,    h_limit: 1.6 / f}
        - {f: 10 to 400,      e_limit: 61,         h_limit: 0.16,           s_limit: 10}
        - {f: 400 to 2000,    e_limit: 3 * f**0.5, h_limit: 0.008 * f**0.5, s_limit: f / 40}
        - {f: 2000 to 300000, e_limit: 137,        h_limit: 0.36,           s_limit: 50}
  - id: occupational-averaging
    title: Averaging times for occupational exposure, taken as the public's
    cite: ICNIRP Guidelines (1998)
    evidence: unconfirmed
    by: f
    columns: {averaging_time: min}
    rows:
      occupational:
        - {f: 0.065 to 10000,  averaging_time: 6}
        - {f: 10000 to 300000, averaging_time: 68 / fG**1.05}
  # From memory. Without it a duty cycle would lower what stimulates nerves.
  - id: occupational-stimulation
    title: Limits for stimulation in occupational exposure
    cite: ICNIRP Guidelines (1998)
    evidence: unconfirmed
    by: f
    columns: {peak_e_limit: V/m, peak_h_limit: A/m}
    rows:
      occupational:
        - {f: 0.065 to 10, peak_e_limit: 610, peak_h_limit: 24.4}
  - id: occupational-sar
    title: Limits on local SAR in occupational exposure, over 10 g
    cite: ICNIRP Guidelines (1998)
    evidence: unconfirmed
    by: f
    columns: {body_sar_limit: W/kg, limb_sar_limit: W/kg}
    rows:
      occupational:
        - {f: 0.1 to 10000, body_sar_limit: 10, limb_sar_limit: 20}

routes:
  - {id: far-field, extends: far-field, cite: ICNIRP Guidelines (1998)}
  - small-loop
  - {id: measured-fields, extends: measured-fields, cite: ICNIRP Guidelines (1998)}
  - {id: measured-sar, extends: measured-sar, cite: ICNIRP Guidelines (1998)}

simultaneous:
  - {id: sums, extends: sums, cite: ICNIRP Guidelines (1998), evidence: unconfirmed}
  - loop-sum
  - measured-sum
  - {id: sar-sum, extends: sar-sum, cite: ICNIRP Guidelines (1998)}
  - measured-sar-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20 and not (source_type != 'radio' and f <= 10)
    cite: ICNIRP Guidelines (1998)
    message: >-
      These limits do not show compliance for a source within 20 cm of the body. From 10 MHz, use
      eu-low-power, whose levels come from ICNIRP's, or measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: ICNIRP Guidelines (1998)
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H, or from 10 MHz use eu-low-power.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.

examples:
  # One for each row, then the tables' ends. Of the unconfirmed tables only the copying is checked.
  - {tier: occupational, given: {frequency: 0.25 MHz}, expect: {e_limit: 610.0 V/m, h_limit: 6.400 A/m, s_limit: none}}
  - {tier: occupational, given: {frequency: 3.2 MHz}, expect: {e_limit: 190.6 V/m, h_limit: 0.5000 A/m, s_limit: none}}
  - {tier: occupational, given: {frequency: 63 MHz}, expect: {e_limit: 61.00 V/m, h_limit: 0.1600 A/m, s_limit: 10.00 W/m2}}
  - {tier: occupational, given: {frequency: 890 MHz}, expect: {e_limit: 89.50 V/m, h_limit: 0.2387 A/m, s_limit: 22.25 W/m2}}
  - {tier: occupational, given: {frequency: 24000 MHz}, expect: {e_limit: 137.0 V/m, h_limit: 0.3600 A/m, s_limit: 50.00 W/m2}}
  - tier: occupational
    given: {}
    each: {frequency: [0.06435 MHz, 0.065 MHz, 300000 MHz, 303000 MHz]}
    expect: {e_limit: [none, 610.0 V/m, 137.0 V/m, none]}
  - tier: occupational
    given: {}
    each: {frequency: [0.06435 MHz, 0.065 MHz, 9.9 GHz, 10.4 GHz, 300 GHz, 303 GHz]}
    expect: {averaging_time: [none, 6.000 min, 6.000 min, 5.816 min, 0.1704 min, none]}
  - tier: occupational
    given: {}
    each: {frequency: [0.06435 MHz, 0.065 MHz, 10 MHz, 10.1 MHz]}
    expect: {peak_e_limit: [none, 610.0 V/m, 610.0 V/m, none], peak_h_limit: [none, 24.40 A/m, 24.40 A/m, none]}
  - {tier: general, given: {frequency: 900 MHz}, expect: {limit: 4.500 W/m2}}

  - tier: occupational
    given: {}
    each: {frequency: [0.099 MHz, 0.1 MHz, 10000 MHz, 10100 MHz]}
    expect: {body_sar_limit: [none, 10.00 W/kg, 10.00 W/kg, none], limb_sar_limit: [none, 20.00 W/kg, 20.00 W/kg, none]}
