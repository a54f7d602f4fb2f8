# An invented sensor hub, sold in the United States, Canada and the EU.
format: 1
name: Sensor hub
ruleset: [fcc-mpe, ised-mpe, eu-1999-519]
distance: 25 cm
transmitters:
  - {name: Wi-Fi, frequency: 2412-2472 MHz, power: 17 dBm, tune_up: 1 dB, gain: 2 dBi}
  - {name: LTE B4, radio: LTE, frequency: LTE B4, power: 23 dBm, tune_up: 2 dB, gain: 2 dBi}
  - {name: LTE B12, radio: LTE, frequency: LTE B12, power: 23 dBm, tune_up: 2 dB, gain: 1 dBi}
