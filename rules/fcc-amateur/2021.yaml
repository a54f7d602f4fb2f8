format: 1
id: fcc-amateur
version: "2021"
revision: 2
revisions:
  2: >-
    Takes its bands from amateur-bands. A fixed station takes MPE at any distance.
title: FCC evaluation of amateur stations
cite: 47 CFR 97.13(c)
cited_as: ["97.13(c)"]
evidence: primary
effective: {from: 2021-05-03, cite: 85 FR 18151, evidence: secondary}
covers: Amateur stations, with the mode's duty factor and the worst-case transmit and receive cycle.
leaves_out:
  - The exemptions, which are those of fcc-exemption, and the power thresholds that ended in 2021.
  - 2200 m and the bands over 100 GHz, where 1.1310 has no limit.
sources:
  - https://www.ecfr.gov/current/title-47/section-97.13
  - OET Bulletin 65, Supplement B, pages 13 and 14
uses: [fcc-mpe@2020, amateur-bands@1]

tiers:
  general: Everyone else.
  occupational: The licensee, and members of the household who are trained in RF exposure.

device_keys:
  duty_cycle: {also_from: station_duty}
  emission: {optional: true, headers: [Mode]}
  transmit_time:
    <<: &time {unit: min, role: reduction, optional: true, level: transmitter, examples: [5 min, 15 s]}
    above: 0
    needs: [receive_time]
    meaning: longest time on the air
  receive_time:
    <<: *time
    needs: [transmit_time]
    worse: lower
    meaning: shortest pause after it

inputs:
  f: frequency in MHz
  R: distance in cm
  t: transmit_time in min
  r: receive_time in min
  T: averaging_time in min
  D: diameter in m

definitions:
  mode_factor:
    meaning: average over peak envelope power
    cite: OET Bulletin 65, Supplement B, Table 2
    formula: 0.2 if emission == 'ssb' else 0.5 if emission == 'ssb-processed' else 0.4 if emission == 'cw' else 1
  n:
    meaning: whole cycles in the averaging time
    cite: OET Bulletin 65, Supplement B
    evidence: secondary
    formula: floor(T / (t + r))
  time_share:
    meaning: largest fraction of the averaging time spent transmitting
    cite: OET Bulletin 65, Supplement B
    evidence: secondary
    formula: (n * t + min(t, T - n * (t + r))) / T
  operating_duty:
    meaning: the mode's duty factor times the fraction of time spent transmitting
    cite: OET Bulletin 65, Supplement B
    formula: lowest(mode_factor, 1) * time_share if given(t) else mode_factor
  station_duty:
    meaning: duty cycle of the station
    cite: OET Bulletin 65, Supplement B
    formula: highest(operating_duty, pulse_duty) if given(pulse_duty) else operating_duty

routes:
  - id: far-field
    extends: far-field
    cite: 47 CFR 97.13(c)(1); OET Bulletin 65, Supplement B
    when: &mpe-allowed
      - {test: R >= 20 or is_fixed or f > 6000, otherwise: MPE is not accepted within 20 cm at or below 6 GHz}
  - small-loop
  - {id: measured-fields, extends: measured-fields, when: *mpe-allowed}
  - measured-sar

cautions:
  - id: not-amateur
    stops: true
    when: not in_amateur_band
    cite: 47 CFR 97.301
    message: >-
      This frequency is not in an amateur band, so these rules and their time averaging do not apply.
      Use fcc-mpe.
    note: This frequency is not in an amateur band, so these rules and their time averaging do not apply.
  - id: duty-cycle
    when: duty_cycle < 1 and not given(station_duty)
    cite: OET Bulletin 65, Supplement B
    message: >-
      The duty cycle must apply to the worst 6 minutes for controlled exposure, and to the worst 30
      minutes for uncontrolled exposure. Give emission, transmit_time and receive_time to have it
      calculated.
    note: >-
      The stated duty cycle is not exceeded in any 6 minutes for controlled exposure, nor in any 30
      minutes for uncontrolled exposure.
  - id: two-duties
    when: given(station_duty) and (duty_cycle > 1.01 * station_duty or given(pulse_duty) and pulse_duty >= 1)
    cite: OET Bulletin 65, Supplement B
    message: >-
      The stated duty cycle is used, because it is higher than the one from the mode, the times or the
      pulses; or the pulses have no gap between them. Check these inputs.
    note: ""
  - id: no-reflection
    routes: [far-field]
    when: reflection == 'none' and not given(D)
    cite: OET Bulletin 65, edition 97-01, equation 7
    message: "Ground reflection is not included. ARRL advises always including it: write 'reflection: ground'."
    note: Ground reflection is not included.
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: OET Bulletin 65, Supplement B
    message: >-
      The separation distance is under wavelength/(2 pi). Measure it from the nearest part of the
      antenna. For a small loop antenna, the formula gives far too low a value here.
    note: >-
      The separation distance is less than λ/2π. It is measured from the nearest part of the antenna.
      The calculation does not apply to a small loop antenna.

exhibit:
  standards: {mobile: "", station: "", fixed: ""}
  classes:
    fixed: {title: Amateur station, when: R >= 20}
  columns:
    least: {value: min_distance}

wording:
  separation: Keep at least {distance} between any part of the antennas and any person.

examples:
  - tier: occupational
    given: &arrl
      {frequency: 14.2 MHz, power: 100 W, gain: 8 dBi, reflection: ground, emission: ssb, transmit_time: 5 min, receive_time: 5 min}
    expect: {min_distance: 0.6928 m}
    source: G. Lapin, QST, May 2023
  - {tier: general, given: *arrl, expect: {min_distance: 1.2000 m}, source: "G. Lapin, QST, May 2023"}
  - given: {frequency: 14.2 MHz, power: 100 W}
    each: {emission: [ssb, ssb-processed, cw, fm, am, digital]}
    expect: {power: [20.0 W, 50.0 W, 40.0 W, 100 W, 100 W, 100 W]}
  - tier: general
    given: {frequency: 14.2 MHz, power: 30 W}
    each: &cycles {transmit_time: [7 min, 2 min, 40 min], receive_time: [7 min, 2 min, 5 min]}
    expect: {power: [16.00 W, 16.00 W, 30.00 W]}
  - tier: occupational
    given: {frequency: 14.2 MHz, power: 6 W}
    each: *cycles
    expect: {power: [6.000 W, 4.000 W, 6.000 W]}
  - given: {power: 1 W, gain: 0 dBi, distance: 10 m}
    each: {frequency: [27 MHz, 28 MHz, 146 MHz, 155 MHz]}
    expect: {verdict: [inconclusive, pass, pass, inconclusive]}
