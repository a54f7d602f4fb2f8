# The keys that every rule file of format 1 may read without declaring them. It lies under every
# ruleset and is part of no other file's hash, so it has one revision for good: to add or change a
# key, declare it in the file that reads it.
format: 1
id: device-keys
version: "1"
revision: 1
kind: library
title: The keys of a device, and the names of the values in a result
cite: OET Bulletin 65, edition 97-01
evidence: secondary

device_keys:
  fcc_id: {role: identifier, meaning: FCC ID}
  ic_id: {role: identifier, meaning: IC ID, help: The ISED certification number., headers: [IC, ISED ID]}
  model: {role: identifier, meaning: Model, headers: [Model name, Model no, Model number]}
  manufacturer: {role: identifier, meaning: Manufacturer}
  lab: {role: identifier, meaning: Lab, help: The lab that signs the exhibit.}
  report_number: {role: identifier, meaning: Report number, help: The lab's number for the exhibit.}

  power:
    <<: &power {unit: mW, above: 0, form: power, role: source, optional: true, level: transmitter}
    input: stated_power
    meaning: conducted power as stated
    help: Conducted power while transmitting, before tune-up and cable loss. For several antennas, the total.
    examples: &powers [3 dBm, 2 mW]
  target_power:
    <<: *power
    input: stated_power
    meaning: nominal power
    help: The nominal power that the tune-up tolerance is added to. It is used in place of a measured power.
    examples: *powers
  max_power:
    <<: *power
    input: stated_power
    meaning: maximum power
    help: The maximum power, tune-up included. It is used in place of power and tune_up.
    examples: *powers
  field_strength:
    <<: &optional {optional: true, level: transmitter}
    unit: V/m
    above: 0
    role: source
    needs: [measured_at]
    meaning: radiated field strength
    help: A radiated field, in place of power. It needs measured_at.
    examples: [96.7 dBuV/m, 1 V/m]
  eirp:
    <<: *power
    input: stated_eirp
    meaning: EIRP as stated
    help: Radiated power over an isotropic antenna, in place of power. Gain and cable loss are not applied to it.
    examples: *powers
  erp:
    <<: *power
    input: stated_erp
    meaning: ERP as stated
    help: Radiated power over a half-wave dipole, in place of power. Gain and cable loss are not applied to it.
    examples: *powers
  measured_at:
    <<: *optional
    unit: m
    above: 0
    needs: [field_strength]
    meaning: distance at which the field strength was measured
    examples: [3 m]
  untuned_power: {<<: *optional, unit: mW, role: derived, meaning: conducted power stated beside a tune-up maximum}
  nominal_power: {<<: *optional, unit: mW, role: derived, meaning: target power that a tolerance was added to}
  power_when_measured:
    {<<: *optional, unit: mW, role: derived, meaning: conducted power at which an unscaled measurement was made}

  gain:
    <<: *optional
    unit: numeric
    above: 0
    form: gains
    input: stated_gain
    meaning: gain of a single antenna
    help: Antenna gain, or a list of gains with mimo.
    examples: [2 dBi, 0 dBd, 1.58 numeric]
  antennas:
    form: count
    min: 1
    max: 1024
    default: 1
    level: transmitter
    meaning: number of antennas
    help: How many antennas have this gain, with mimo.
    examples: [2]
  mimo: {<<: *optional, words: [correlated, uncorrelated], meaning: how the antennas combine}
  gain_sum: {<<: *optional, unit: numeric, role: derived, meaning: sum of the antennas' gains}
  gain_root_sum: {<<: *optional, role: derived, meaning: sum of the square roots of the antennas' gains}

  tune_up:
    form: tolerance
    min: 0 dB
    default: 0 dB
    level: transmitter
    meaning: tune-up tolerance, as a factor
    help: The tolerance by which power may exceed what is stated.
    examples: [1 dB, 20 %]
  cable_loss:
    units: [dB]
    min: 0 dB
    default: 0 dB
    role: reduction
    worse: lower
    level: transmitter
    meaning: cable loss, as a divisor
    help: The loss between transmitter and antenna.
    examples: [0.5 dB]
  duty_cycle:
    form: share
    above: 0
    max: 100 %
    default: 1
    role: reduction
    level: transmitter
    meaning: share of the time on air
    examples: [25 %, 0.25, 1/4]

  body_part: {words: [head-body, extremity, implant], default: head-body, meaning: part exposed}
  reflection: {words: [none, ground, full], default: none, meaning: reflection allowed for}
  mounting:
    words: [movable, fixed]
    default: movable
    level: device
    meaning: how it is installed
    help: For the class that an exhibit states. A fixed device is secured in one place.
  antenna_spacing:
    unit: cm
    optional: true
    worse: lower
    level: device
    meaning: least gap between radiators
    examples: [20 mm, 2 cm]

  measured_sar:
    <<: &measured {<<: *optional, role: measurement}
    unit: W/kg
    meaning: measured SAR
    help: SAR measured at distance, scaled to the maximum power.
    examples: [0.8 W/kg]
  measured_power_density:
    <<: *measured
    unit: mW/cm2
    meaning: measured power density
    help: Power density measured at distance.
    examples: [0.3 mW/cm2, 3 W/m2]
  measured_e_field:
    <<: *measured
    unit: V/m
    meaning: measured electric field
    help: The rms electric field while transmitting, measured at distance.
    examples: [12 V/m]
  measured_h_field:
    <<: *measured
    unit: A/m
    meaning: measured magnetic field
    help: The rms magnetic field while transmitting, measured at distance.
    examples: [0.05 A/m]

value_names:
  frequency: {like: MHz}
  distance: {like: cm, effect: -2}
  power: {like: mW, effect: 1, heading: Resulting power}
  eirp: {like: mW, effect: 1, heading: Resulting EIRP}
  erp: {like: mW, effect: 1, heading: Resulting ERP}
  power_density: {like: mW/cm2, effect: 1}
  limit: {like: mW/cm2, effect: -1}
  e_field: {like: V/m, effect: 2}
  e_limit: {like: V/m, effect: -2}
  h_field: {like: A/m, effect: 2}
  h_limit: {like: A/m, effect: -2}
  averaging_time: {like: min}
  min_distance: {like: cm, effect: 2}
  max_gain: {like: numeric, effect: -1}
  margin: {like: dB, effect: -1}
  threshold: {like: mW, effect: -1}
  tested_power: {effect: 1, heading: Compared power}
  sar: {effect: 1, heading: Resulting SAR}
  sar_limit: {effect: -1}
  exclusion_value: {like: "", effect: 1}
  exclusion_value_rounded: {like: "", effect: 1, heading: Rounded value}
  exclusion_limit: {effect: -1, heading: Numeric threshold}
  estimated_sar: {like: W/kg, effect: 1}

inputs:
  R: distance in cm
  P: stated_power in mW
  P0: untuned_power in mW
  EIRP: stated_eirp in mW
  G: stated_gain in numeric
  ERP: stated_erp in mW
  P_target: nominal_power in mW
  E: field_strength in V/m
  d: measured_at in m

# What an exhibit shows, unless a ruleset says otherwise. It may read what the power chain defines.
exhibit:
  columns:
    measured:
      heading: Measured power
      formula: P0 if not given(P_target) or P0 != P_target else none
      unit: mW
      shown_in: [dBm]
    target:
      heading: Target power
      formula: P_target if given(P_target) else P if tune_up > 1 else none
      unit: mW
      shown_in: [dBm]
    field: {heading: Field strength, formula: E, unit: V/m, shown_in: [dBuV/m]}
    range: {heading: Measured at, formula: d, unit: m}
    stated-eirp: {heading: Stated EIRP, formula: EIRP, unit: mW, shown_in: [dBm]}
    stated-erp: {heading: Stated ERP, formula: ERP, unit: mW, shown_in: [dBm]}
    tolerance:
      heading: Tolerance
      formula: P / P_target if given(P_target) else tune_up if tune_up > 1 else none
      shown_in: [dB]
      neutral: 1
    maximum:
      heading: Max. tune-up power
      when: tune_up > 1 or given(P0)
      formula: P * tune_up
      unit: mW
      shown_in: [dBm, mW]
      product_of: [target, tolerance]
    power: {heading: Max. power, formula: P * tune_up, unit: mW, shown_in: [dBm, mW]}
    loss: {heading: Cable loss, formula: cable_loss, shown_in: [dB], neutral: 1}
    directional-gain: {heading: Directional gain, when: antennas > 1, formula: gain, unit: numeric, shown_in: [dBi]}
    gain: {heading: Gain, formula: gain, unit: numeric, shown_in: [dBi], covers: [stated_gain, antennas, mimo]}
    duty: {heading: Duty, formula: duty_cycle, shown_in: ["%"], neutral: 1}
    radiated: {value: eirp}
  symbols:
    {frequency: f, fG: f, distance: R, power: P, gain: G, eirp: EIRP, erp: ERP, stated_power: P_0, tune_up: T,
     duty_cycle: δ, cable_loss: L, reflection_factor: F, power_density: S, limit: S_lim, table_limit: S_lim,
     s_limit: S_lim, e_field: E, e_limit: E_lim, h_field: H, h_limit: H_lim, threshold: P_th, scaled_sar: SAR,
     sar_limit: SAR_lim, radiated: EIRP_0, dipole_gain: G_d}
  inline: [eirp]
  taken: [gain]
  classes:
    implant:
      title: Portable, implanted in the body
      when: body_part == 'implant'
      touching: This device is implanted. No separation distance applies.
    limb:
      title: Portable, used within 20 cm of a limb
      when: R < 20 and body_part == 'extremity'
      touching: This device may be worn or held on a limb, with no separation distance.
    portable:
      title: Portable, used within 20 cm of the body
      when: R < 20
      touching: This device may be worn or held against the body. No separation distance is needed.
    fixed: {title: "Fixed, secured in one place", when: mounting == 'fixed'}
    mobile: {title: "Mobile, used 20 cm or more from the body", when: R >= 20}
  caveats:
    limb:
      when: R < 20 and body_part == 'extremity'
      text: That holds for the hands, wrists, feet and ankles, and not for the head or trunk.
  conclusions:
    portable: >-
      The calculated or measured level of {device} is under the limit of {rules}, {tier} tier. For a
      device used within 20 cm of the body, this alone does not show compliance.
    example-fails: &untrusted >-
      {device} is under the limits in the rule files that were used. Those files are in doubt, as the
      notes say, so this does not show compliance with {rules}.
    lock-mismatch: *untrusted

slips:
  - {cause: R not squared, instead: {distance: sqrt(R)}}
  - {cause: R not squared, instead: {distance: 100 * sqrt(R / 100)}}
  - {cause: tune-up left out, instead: {tune_up: 1, stated_power: P0 if given(P0) else P}}
  - {cause: ERP taken as EIRP, instead: {tune_up: tune_up / 10**0.215}}
  - {cause: EIRP taken as ERP, instead: {tune_up: tune_up * 10**0.215}}
  - {cause: "dB taken as linear: dBi as a factor", instead: {stated_gain: 10 * log10(G) if G > 1 else none}}
  - {cause: "dB taken as linear: dBm as mW", instead: {stated_power: 10 * log10(P) if P > 1 else none}}
  - {cause: "dB taken as linear: dBm as mW", instead: {stated_eirp: 10 * log10(EIRP) if EIRP > 1 else none}}
  - {cause: gain left out, instead: {stated_gain: 1, antennas: 1}}
  - {cause: duty cycle left out, instead: {duty_cycle: 1}}
  - {cause: cable loss left out, instead: {cable_loss: 1}}
