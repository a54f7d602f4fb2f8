# Every ruleset builds on this file without naming it.
format: 1
id: transmitter
version: "1"
revision: 3
revisions:
  2: "A measurement that no limit judges stops a pass, unless another of its kind is judged. A pulse width and rate give the duty cycle."
  3: >-
    The band name NFC means a coil. Where only a radiated power is known, exemptions take it as the
    power. A row may name its cellular band.
kind: library
title: From a transmitter's stated values to its power, EIRP and ERP
cite: OET Bulletin 65, edition 97-01
evidence: secondary

device_keys:
  source_type:
    words: [radio, coil, charger]
    default: radio
    implied_by: {NFC: coil}
    meaning: what radiates
    help: A coil couples by its magnetic field, as NFC does. A charger is a coil that transfers power.
  cellular_band:
    words: [b2, b4, b5, b7, b12, b13, b14, b17, b25, b26, b30, b38, b41, b48, b66, b71, b42, b43, n77, n78, none]
    role: band
    optional: true
    level: transmitter
    implied_by:
      {LTE B2: b2, LTE B4: b4, LTE B5: b5, LTE B7: b7, LTE B12: b12, LTE B13: b13, LTE B14: b14, LTE B17: b17,
       LTE B25: b25, LTE B26: b26, LTE B30: b30, LTE B38: b38, LTE B41: b41, LTE B48: b48, LTE B66: b66, LTE B71: b71,
       NR n77: n77, NR n78: n78, LTE B42: b42, LTE B43: b43}
    meaning: the cellular band of a mobile station
    help: >-
      It decides the cap on power. A band's name in the frequency, or in the row's name, gives it.
      Write none for a base station.
  mounting:
    help: >-
      A fixed device is secured in one place. In the United States it is not portable, however close
      a person can come. In China and India the field limits are for fixed stations alone.
  duty_cycle: {also_from: pulse_duty}
  pulse_width:
    <<: &pulse {role: reduction, optional: true, level: transmitter}
    unit: us
    above: 0
    needs: [pulse_rate]
    meaning: width of a pulse
    help: The longest pulse, before compression. The power is then the peak.
    headers: [Pulse length, Pulse duration]
    examples: [1.5 us]
  pulse_rate:
    <<: *pulse
    unit: Hz
    min: 1 Hz
    needs: [pulse_width]
    meaning: pulses a second
    help: Slower pulses do not average out in every averaging time; give their worst duty_cycle.
    headers: [PRF, PRR, Pulse repetition frequency, Pulse repetition rate, Repetition rate]
    examples: [400 Hz]
  diameter:
    <<: &length {unit: m, above: 0, optional: true, level: transmitter}
    worse: neither
    meaning: diameter of the dish
    headers: [Antenna diameter, Dish diameter, Reflector diameter, Main reflector diameter, Aperture diameter]
    examples: [1.2 m, 4 ft]
  efficiency:
    <<: &share {above: 0, max: 100 %, level: transmitter}
    optional: true
    meaning: aperture efficiency as stated
    help: Of a dish. The one that its gain implies is used where that is larger.
    headers: [Antenna efficiency, Aperture efficiency]
    examples: [0.65, 65 %]
  subreflector_diameter:
    <<: *length
    needs: [diameter]
    worse: lower
    meaning: diameter of the subreflector or the feed
    headers: [Sub-reflector diameter, Feed diameter, Feed horn diameter, Feed flange diameter]
    examples: [19 cm]
  relative_field:
    <<: *share
    default: 1
    meaning: relative field towards the person
    help: The field towards the person as a fraction of that in the main beam. It is squared.
    headers: [Relative field factor, Relative field value]
    examples: [0.1, 10 %]
  measured_sar:
    kind: sar
    depends_on: sar_mass
    help: >-
      SAR measured at distance, over the mass that the rules take for the body part. For rules that
      take different masses, give measured_sar_1g and measured_sar_10g.
  measured_sar_1g:
    <<: &sar {unit: W/kg, role: measurement, kind: sar, optional: true, level: transmitter, examples: [0.8 W/kg]}
    meaning: measured SAR over 1 g
  measured_sar_10g:
    <<: *sar
    meaning: measured SAR over 10 g
  measured_power_density: {kind: field}
  measured_e_field: {kind: field}
  measured_h_field: {kind: field}

inputs:
  stated_power: stated_power in mW
  untuned_power: untuned_power in mW
  stated_eirp: stated_eirp in mW
  stated_erp: stated_erp in mW
  stated_gain: stated_gain in numeric
  gain_sum: gain_sum in numeric
  E: field_strength in V/m
  d: measured_at in m
  frequency: frequency in MHz
  distance: distance in cm
  sar: measured_sar in W/kg
  sar_1g: measured_sar_1g in W/kg
  sar_10g: measured_sar_10g in W/kg
  P_measured: power_when_measured in mW
  s: measured_power_density in mW/cm2
  e: measured_e_field in V/m
  h: measured_h_field in A/m
  D: diameter in m
  tau: pulse_width in s
  PRF: pulse_rate in Hz

definitions:
  pulse_duty:
    meaning: duty cycle of the pulses
    formula: tau * PRF if tau * PRF < 1 else 1
  dipole_gain:
    meaning: gain of a half-wave dipole, 2.15 dB
    formula: 10**(2.15 / 10)
    unit: numeric
  array_gain:
    meaning: directional gain of several antennas
    cite: KDB 662911
    formula: gain_root_sum**2 / antennas if mimo == 'correlated' else gain_sum / antennas
    unit: numeric
  gain:
    meaning: antenna gain
    formula: array_gain if antennas > 1 else stated_gain
    unit: numeric
  field_eirp:
    meaning: EIRP from a field strength
    cite: KDB 412172
    formula: 1000 * (E * d)**2 / 30
    unit: mW
  radiated:
    meaning: radiated power as given
    formula: >-
      stated_eirp if given(stated_eirp)
      else stated_erp * dipole_gain if given(stated_erp)
      else field_eirp
    unit: mW
  tuned_power:
    meaning: maximum conducted power, with tune-up
    formula: stated_power * tune_up
    unit: mW
  power:
    meaning: time-averaged power at the antenna
    formula: >-
      radiated * tune_up * duty_cycle / gain if given(radiated)
      else tuned_power * duty_cycle / cable_loss
    unit: mW
  eirp:
    meaning: time-averaged EIRP
    formula: radiated * tune_up * duty_cycle if given(radiated) else power * gain
    unit: mW
  erp:
    meaning: time-averaged ERP
    formula: eirp / dipole_gain
    unit: mW
  is_gain_assumed:
    meaning: whether a radiated power is all that is known
    formula: given(radiated) and not given(gain)
  source_power:
    meaning: time-averaged power for an exemption, which is the EIRP where nothing else is known
    cite: FCC ID 2AU7R-MST-F433B and 2AHH9-NIP3A; EN 62479
    formula: eirp if is_gain_assumed else power
    unit: mW
  near_field_edge:
    meaning: reach of the reactive near field, a wavelength over 2 pi
    formula: 29979.2458 / (2 * pi * frequency)
    unit: cm
  in_near_field:
    meaning: whether the body is in the reactive near field
    formula: distance < near_field_edge
  is_fixed:
    meaning: whether it is secured in one place
    cite: 47 CFR 2.1093(b)
    formula: (mounting == 'fixed' or given(D)) and body_part != 'implant'
  is_station:
    meaning: whether it is evaluated as an installation, and not as a device that people use
    formula: reflection != 'none' or relative_field < 1 or distance > 300
  is_near_coil:
    meaning: whether the body is in the near field of a coil, which its radiated power says nothing of
    formula: source_type != 'radio' and in_near_field

values: [frequency, distance, power, eirp, erp]

cautions:
  - id: measured-as-given
    when: >-
      ((given(sar) or given(sar_1g) or given(sar_10g)) and not given(P_measured)
      or given(s) or given(e) or given(h))
      and (tune_up > 1 or given(untuned_power) and stated_power > untuned_power)
    cite: OET Bulletin 65, edition 97-01
    message: >-
      Tune-up is not applied to a measurement. Check that it was made at, or scaled to, the maximum
      power.
    note: >-
      The measured values are used as stated. They must have been measured at, or scaled to, the maximum
      tune-up power.
  - id: two-duties
    when: given(pulse_duty) and (duty_cycle > 1.01 * pulse_duty or pulse_duty >= 1)
    cite: OET Bulletin 65, edition 97-01
    message: >-
      The pulses have no gap between them, or the stated duty cycle is higher than theirs and is used.
      Check the pulse width, the pulse rate and their units.
    note: ""

exhibit:
  symbols: {tuned_power: P_max, source_power: P}
  inline: [source_power]
  taken: [tuned_power]
  tiers: {general: the general public, occupational: workers}
  classes:
    limb:
      title: Portable, used within 20 cm of a limb
      when: distance < 20 and body_part == 'extremity' and not is_fixed
      touching: This device may be worn or held on a limb, with no separation distance.
      worn: This device was evaluated for use on a limb, at a separation distance of {distance}.
    portable:
      title: Portable, used within 20 cm of the body
      when: 0.5 < distance < 20 and not is_fixed
      touching: This device may be worn or held against the body. No separation distance is needed.
    worn:
      title: Portable, used within 20 cm of the body
      when: distance <= 0.5 and not is_fixed
      touching: This device may be worn or held against the body. No separation distance is needed.
      worn: This device was evaluated for use on the body, at a separation distance of {distance}.
    fixed: {title: "Fixed, secured in one place", when: is_fixed}
    mobile: {title: "Mobile, used 20 cm or more from the body", when: 20 <= distance and not is_station}
    station: {title: "Station, installed at a distance from people", when: 20 <= distance and is_station}
  caveats:
    limb:
      when: distance < 20 and body_part == 'extremity'
      text: This applies to the hands, wrists, feet and ankles, and not to the head or trunk.
  tier_notes:
    occupational: >-
      This applies only to people who are aware of the exposure and can control it. Stricter limits
      apply to everyone else.
  table_notes:
    correlated:
      when: antennas > 1 and mimo == 'correlated'
      text: >-
        Directional gain of N antennas with correlated signals (KDB 662911):
        G = 10·log[(10^(G₁/20) + … + 10^(Gₙ/20))² / N] dBi. For equal antennas this is G₁ + 10·log(N).
    uncorrelated:
      when: antennas > 1 and mimo == 'uncorrelated'
      text: >-
        Directional gain of N antennas with uncorrelated signals (KDB 662911):
        G = 10·log[(10^(G₁/10) + … + 10^(Gₙ/10)) / N] dBi.
  conclusions:
    portable: >-
      {device} is under the limit of {rules} for {exposure}. For a device used within 20 cm of the
      body, this alone does not show compliance.
    example-fails: &untrusted >-
      {device} is under the limits in the rule files that were used. Those files did not pass their
      checks, so this does not show compliance with {rules}. The last section gives the reason.
    lock-mismatch: *untrusted

wording:
  pass: >-
    {device} complies with the RF exposure limits of {rules} for {exposure}, under the conditions in
    this report.
  fail: "{device} exceeds the RF exposure limits of {rules} for {exposure}."
  inconclusive: "{device} needs further evaluation under {rules} for {exposure}."
  separation: Keep at least {distance} between the antennas and any person.
  separations: "This device was evaluated at these separation distances, and must not be used closer: {distance}."

examples:
  - given: {frequency: 2437 MHz, power: 1 mW, gain: [1.41 dBi, 1.41 dBi, 1.41 dBi, 0.86 dBi], mimo: correlated}
    expect: {gain: 7.30 dBi}
    source: FCC ID PY316200344
  - given: {frequency: 2437 MHz, power: 1 mW, gain: [2 numeric, 4 numeric], mimo: uncorrelated}
    expect: {gain: 3.000 numeric}
  - given: {frequency: 2437 MHz, field_strength: 96.72 dBuV/m, measured_at: 3 m}
    expect: {eirp: 1.41 mW}
    source: FCC ID 2AFEJ-HWT19A
  - given: {frequency: 2437 MHz, erp: 100 mW, gain: 2 numeric, cable_loss: 3 dB}
    expect: {eirp: 164 mW, power: 82.0 mW}
  - given: {frequency: 300 MHz, power: 100 mW, gain: 10 dBi, tune_up: 20 %, cable_loss: 10 dB, duty_cycle: 25 %}
    expect: {power: 3.000 mW, eirp: 30.00 mW, near_field_edge: 15.90 cm}
  - given: {frequency: 9375 MHz, power: 40 kW, pulse_width: 1.5 us, pulse_rate: 400 Hz}
    each: {duty_cycle: [0.01 %, 1 %]}
    expect: {power: [24.00 W, 400.0 W]}
  - given: {frequency: 9375 MHz, power: 40 kW, pulse_width: 15 ms, pulse_rate: 400 Hz}
    expect: {power: 40.00 kW, cautions: [two-duties]}
