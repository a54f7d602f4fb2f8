# An invented product.
format: 1
name: 4x4 router
market: us,ca,eu
distance: 30 cm
transmitters:
  - {name: 2.4 GHz, frequency: Wi-Fi 2.4 GHz, power: 24 dBm, tune_up: 1 dB, gain: 2 dBi, antennas: 4, mimo: correlated}
  - {name: 5 GHz, frequency: Wi-Fi 5 GHz, power: 24 dBm, tune_up: 1 dB, gain: 3 dBi, antennas: 4, mimo: correlated}
