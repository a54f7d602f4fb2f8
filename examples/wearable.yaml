# An invented wrist-worn tracker, which touches the body.
format: 1
name: Wrist tracker
ruleset: fcc-exemption
distance: 0 mm
body_part: extremity
transmitters:
  - {name: Bluetooth, frequency: Bluetooth, power: 2 dBm, tune_up: 1 dB, gain: -3 dBi}
  - {name: Wi-Fi, frequency: 2412-2462 MHz, power: 14 dBm, tune_up: 1 dB, gain: -3 dBi, duty_cycle: 10 %}
