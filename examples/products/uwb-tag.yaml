# An invented product.
format: 1
name: UWB tag
market: us,ca,eu
distance: 5 mm
transmitters:
  - {name: UWB, frequency: 6240-8240 MHz, power: -10 dBm, tune_up: 1 dB, gain: 2 dBi}
