# An invented cellular module beside a Wi-Fi radio. Its antenna is yet to be chosen:
#   rfcomply solve cellular-module.yaml --for gain
format: 1
name: Cellular module
distance: 20 cm
transmitters:
  - {name: GSM 850, radio: Cellular, frequency: GSM 850, max_power: 33.5 dBm, duty_cycle: 25 %}
  - {name: GSM 1900, radio: Cellular, frequency: GSM 1900, max_power: 30.5 dBm, duty_cycle: 25 %}
  - {name: LTE B2, radio: Cellular, frequency: LTE B2, max_power: 24 dBm}
  - {name: LTE B4, radio: Cellular, frequency: LTE B4, max_power: 24 dBm}
  - {name: LTE B12, radio: Cellular, frequency: LTE B12, max_power: 24 dBm}
  - {name: LTE B13, radio: Cellular, frequency: LTE B13, max_power: 24 dBm}
  - {name: Wi-Fi, frequency: 2412-2462 MHz, max_power: 20 dBm, gain: 3 dBi}
