format: 1
id: fcc-mpe
version: "1996"
revision: 3
revisions:
  2: "Takes up the corrections in the files that it uses."
  3: >-
    Bounds a small coil from 20 cm. Warns where a cellular band is over its power cap.
title: FCC limits for maximum permissible exposure
cite: 47 CFR 1.1310
evidence: primary
effective: {from: 1996-08-06, cite: 61 FR 41006; amended at 62 FR 47960}
summary: The table alone. Portable devices are sent to 2.1093. Exhibits test the sum as under 1.
covers: Mobile and fixed transmitters from 0.3 MHz to 100 GHz, by calculation or measurement.
leaves_out:
  - Portable devices at or below 6 GHz, which get a caution; use fcc-exemption.
  - Antenna patterns, time and spatial averaging for fixed sources, and whole-body SAR.
sources:
  - https://www.govinfo.gov/content/pkg/FR-1996-08-07/html/96-20082.htm
uses: [field-limits@1, fcc-power-caps@1]

tiers:
  general: >-
    The public, and workers who do not know of their exposure or cannot control it.
    Every consumer device belongs here.
  occupational: People exposed through their work, who know it and can control it.

inputs:
  f: frequency in MHz
  R: distance in cm

tables:
  - id: table-1
    title: Table 1, limits for maximum permissible exposure
    cite: 47 CFR 1.1310, Table 1, parts (A) and (B)
    by: f
    # Rows share their ends and the rule names no owner, so the lower figure is taken.
    edges: stricter
    columns: {e_limit: V/m, h_limit: A/m, s_limit: mW/cm2, averaging_time: min}
    rows:
      occupational:
        - {f: 0.3 to 3,       e_limit: 614,      h_limit: 1.63,     s_limit: 100,        averaging_time: 6, mark: plane-wave}
        - {f: 3 to 30,        e_limit: 1842 / f, h_limit: 4.89 / f, s_limit: 900 / f**2, averaging_time: 6, mark: plane-wave}
        - {f: 30 to 300,      e_limit: 61.4,     h_limit: 0.163,    s_limit: 1.0,        averaging_time: 6}
        - {f: 300 to 1500,                                          s_limit: f / 300,    averaging_time: 6}
        - {f: 1500 to 100000,                                       s_limit: 5,          averaging_time: 6}
      general:
        - {f: 0.3 to 1.34,    e_limit: 614,      h_limit: 1.63,     s_limit: 100,        averaging_time: 30, mark: plane-wave}
        - {f: 1.34 to 30,     e_limit: 824 / f,  h_limit: 2.19 / f, s_limit: 180 / f**2, averaging_time: 30, mark: plane-wave}
        - {f: 30 to 300,      e_limit: 27.5,     h_limit: 0.073,    s_limit: 0.2,        averaging_time: 30}
        - {f: 300 to 1500,                                          s_limit: f / 1500,   averaging_time: 30}
        - {f: 1500 to 100000,                                       s_limit: 1.0,        averaging_time: 30}

routes:
  - id: far-field
    extends: far-field
    cite: 47 CFR 1.1310
    passes: ratio < 1
    values: [averaging_time]
  - small-loop
  - id: measured-fields
    extends: measured-fields
    cite: 47 CFR 1.1310
    passes: ratio < 1
    values: [averaging_time]

simultaneous:
  - id: sum
    kind: evaluation
    title: Total exposure ratio
    cite: OET Bulletin 65, edition 97-01
    evidence: secondary
    sums:
      - terms: {far-field: ratio, measured-fields: ratio}
    passes: ratio < 1
  - loop-sum
  - measured-sum

cautions:
  - id: portable
    routes: [far-field, measured-fields]
    when: R < 20 and f <= 6000
    cite: 47 CFR 2.1093
    message: >-
      Within 20 cm of the body and at or below 6 GHz, MPE does not show compliance. Use fcc-exemption or
      fcc-kdb447498, or measure SAR.
    note: These limits alone do not show compliance for a source within 20 cm of the body.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: OET Bulletin 65, edition 97-01
    message: >-
      The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
      Measure both E and H, or use fcc-exemption.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.
  - id: five-centimetres
    routes: [far-field, measured-fields]
    when: R < 5 and f > 6000
    cite: 47 CFR 2.1093(d)
    message: Under this version of the rule, a portable device above 6 GHz is evaluated at 5 cm or more.
  - id: duty-cycle
    when: duty_cycle < 1 and tier == 'general' and not given(pulse_duty)
    cite: 47 CFR 2.1091(d)(2) and 2.1093(d)(4)
    message: >-
      For a consumer device, only a source-based duty cycle may be used: one that the device itself
      cannot exceed.
    note: "The duty cycle is source-based: it is a property of the device, and does not depend on the user."

exhibit:
  tiers: {general: General Population/Uncontrolled exposure, occupational: Occupational/Controlled exposure}
  standards:
    {limits: 47 CFR 1.1310, mobile: 47 CFR 2.1091, fixed: 47 CFR 1.1307(b), station: 47 CFR 1.1307(b),
     portable: 47 CFR 2.1093, worn: 47 CFR 2.1093, limb: 47 CFR 2.1093, implant: 47 CFR 2.1093}

wording:
  least_separation: 20 cm

examples:
  # One for each row, by arithmetic on the printed table, then the table's ends.
  - {tier: occupational, given: {frequency: 1 MHz}, expect: {e_limit: 614.0 V/m, h_limit: 1.630 A/m, s_limit: 100.0 mW/cm2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 13.56 MHz}, expect: {e_limit: 135.8 V/m, h_limit: 0.3606 A/m, s_limit: 4.895 mW/cm2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 150 MHz}, expect: {e_limit: 61.40 V/m, h_limit: 0.1630 A/m, s_limit: 1.000 mW/cm2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 900 MHz}, expect: {e_limit: none, h_limit: none, s_limit: 3.000 mW/cm2, averaging_time: 6.000 min}}
  - {tier: occupational, given: {frequency: 2450 MHz}, expect: {e_limit: none, h_limit: none, s_limit: 5.000 mW/cm2, averaging_time: 6.000 min}}
  - {tier: general, given: {frequency: 1 MHz}, expect: {e_limit: 614.0 V/m, h_limit: 1.630 A/m, s_limit: 100.0 mW/cm2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 13.56 MHz}, expect: {e_limit: 60.77 V/m, h_limit: 0.1615 A/m, s_limit: 0.9789 mW/cm2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 150 MHz}, expect: {e_limit: 27.50 V/m, h_limit: 0.07300 A/m, s_limit: 0.2000 mW/cm2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 900 MHz}, expect: {e_limit: none, h_limit: none, s_limit: 0.6000 mW/cm2, averaging_time: 30.00 min}}
  - {tier: general, given: {frequency: 2450 MHz}, expect: {e_limit: none, h_limit: none, s_limit: 1.000 mW/cm2, averaging_time: 30.00 min}}
  - tier: occupational
    given: {}
    each: {frequency: [0.297 MHz, 0.3 MHz, 100000 MHz, 101000 MHz]}
    expect: {limit: [none, 100.0 mW/cm2, 5.000 mW/cm2, none]}
  - tier: general
    given: {}
    each: {frequency: [0.297 MHz, 0.3 MHz, 100000 MHz, 101000 MHz]}
    expect: {limit: [none, 100.0 mW/cm2, 1.000 mW/cm2, none]}
  - {given: {frequency: 1.34 MHz}, expect: {limit: 100.0 mW/cm2}}
  - given: {frequency: 2480 MHz, power: 3.00 dBm, gain: -0.5 dBi, distance: 5 mm}
    expect: {power_density: 0.57 mW/cm2, verdict: pass, cautions: [portable]}
    source: FCC ID XKB-IMP4B2
  - given: {frequency: 2450 MHz, measured_power_density: 1 mW/cm2, distance: 20 cm}
    expect: {verdict: fail}
  - given:
      distance: 20 cm
      transmitters:
        - {frequency: 2450 MHz, eirp: 1 W}
        - {frequency: 5800 MHz, eirp: 1 W}
    expect: {route: sum, ratio: 0.3979}
