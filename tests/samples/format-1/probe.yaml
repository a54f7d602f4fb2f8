# The device behind the files in records/: ranges, modes, sums, a limb and measurements.
format: 1
name: Probe
distance: 25 cm
antenna_spacing: 3 cm
simultaneous: [[Wi-Fi, LTE], [BLE, NFC], [BLE, handset], [VHF, LTE]]
transmitters:
  - {name: 2.4 GHz, radio: Wi-Fi, frequency: 2412-2462 MHz, power: 17 dBm, tune_up: 1 dB, gain: [2 dBi, 3 dBi], mimo: correlated}
  - {name: 5 GHz, radio: Wi-Fi, frequency: 5180 MHz, target_power: 16 dBm, tune_up: 1 dB, gain: 4 dBi}
  - {name: LTE, frequency: LTE B12, power: 23 dBm, gain: 1 dBi, cable_loss: 0.5 dB, duty_cycle: 50 %, reflection: ground}
  - {name: BLE, frequency: BLE, power: 2 dBm, gain: -1 dBi, distance: 5 mm, body_part: extremity}
  - {name: NFC, frequency: 13.56 MHz, power: 0.5 mW, gain: -30 dBi, distance: 5 mm, measured_e_field: 9 V/m, measured_h_field: 0.02 A/m}
  - {name: handset, frequency: 1900 MHz, power: 200 mW, gain: 0 dBi, distance: 5 mm, measured_sar: 0.9 W/kg}
  - {name: VHF, frequency: 136-174 MHz, erp: 1 W, distance: 1 m}
