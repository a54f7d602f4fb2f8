# A device file of format 1, with every key. It must open unchanged in every later release.
format: 1
name: Frozen
fcc_id: AAA-1
ic_id: 1-1
model: M1
manufacturer: Maker
lab: Lab
report_number: R-1
notes: Some notes.
ruleset: [fcc-mpe@2020]
tier: general
distance: 1 m
body_part: head-body
reflection: none
antenna_spacing: 2 cm
simultaneous: [[A, radiated], [field, measured]]
claimed: {ratio: 0.02}
transmitters:
  - {name: a1, radio: A, frequency: 2402-2480 MHz, power_dbm: 30, gain: [2 numeric, 4 numeric], mimo: uncorrelated, notes: x}
  - {name: a2, radio: A, frequency: LTE B12, power: 1 W, gain: 0 dBi, tune_up: 20 %, cable_loss: 10 dB, duty_cycle: 1/4}
  - {name: target, frequency: 2 GHz, power: 9 mW, target_power: 10 mW, tune_up: 10 %, gain: 1 numeric, antennas: 2, mimo: correlated}
  - {name: maximum, frequency: 2 GHz, max_power: 10 mW, gain: 0 dBi, reflection: full, body_part: extremity}
  - {name: radiated, frequency: 2 GHz, eirp: 1 W, distance: 50 cm, claimed: {eirp: 1000 mW}}
  - {name: dipole, frequency: 2 GHz, erp: 1 W}
  - {name: field, frequency: 2 GHz, field_strength: 1 V/m, measured_at: 3 m}
  - {name: measured, frequency: 100 MHz, measured_e_field: 2.75 V/m, measured_h_field: 0.0073 A/m, measured_power_density: 0.002 mW/cm2, measured_sar: 0.16 W/kg}
