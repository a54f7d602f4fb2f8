# An invented product.
format: 1
name: LTE gateway
market: us,ca,eu
distance: 20 cm
transmitters:
  - {name: Band 12, radio: LTE, frequency: LTE B12, power: 23 dBm, tune_up: 1 dB, gain: 2 dBi}
  - {name: Band 2, radio: LTE, frequency: LTE B2, power: 23 dBm, tune_up: 1 dB, gain: 3 dBi}
  - {name: Wi-Fi, frequency: Wi-Fi 2.4 GHz, power: 19 dBm, tune_up: 1 dB, gain: 2 dBi}
