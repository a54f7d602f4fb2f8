# An invented product.
format: 1
name: Watch with NFC
market: us,ca,eu
distance: 5 mm
body_part: extremity
transmitters:
  - {name: Bluetooth, frequency: 2402-2480 MHz, power: 3 dBm, tune_up: 1 dB, gain: -3 dBi}
  - {name: NFC, frequency: NFC, source_type: coil, power: 10 mW, gain: -40 dBi}
