# An invented product.
format: 1
name: Earbuds
market: us,ca,eu
distance: 5 mm
transmitters:
  - {name: Bluetooth, frequency: 2402-2480 MHz, power: 4 dBm, tune_up: 1 dB, gain: -1 dBi}
