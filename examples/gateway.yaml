# An invented wall-mounted gateway. The total exposure ratio uses each radio's worst mode.
format: 1
name: Gateway
distance: 20 cm
transmitters:
  - {name: Wi-Fi 2.4, radio: Wi-Fi, frequency: 2412-2462 MHz, power: 20 dBm, tune_up: 1 dB, gain: [2 dBi, 3 dBi], mimo: correlated}
  - {name: Wi-Fi 5, radio: Wi-Fi, frequency: 5180-5825 MHz, power: 19 dBm, tune_up: 1 dB, gain: [4 dBi, 4 dBi], mimo: uncorrelated}
  - {name: Bluetooth, frequency: Bluetooth, power: 8 dBm, gain: 2 dBi}
  - {name: LTE B2, radio: LTE, frequency: LTE B2, power: 23 dBm, tune_up: 2 dB, gain: 3 dBi, cable_loss: 0.5 dB}
  - {name: LTE B12, radio: LTE, frequency: LTE B12, power: 23 dBm, tune_up: 2 dB, gain: 1 dBi, cable_loss: 0.5 dB}
# Wi-Fi and Bluetooth share one chip, and never transmit simultaneously.
simultaneous:
  - [Wi-Fi, LTE]
  - [Bluetooth, LTE]
