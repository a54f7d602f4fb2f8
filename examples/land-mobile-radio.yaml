# An invented vehicle radio with three antennas. The distance for its manual comes from:
#   rfcomply solve land-mobile-radio.yaml --for distance
format: 1
name: Land mobile radio
tier: all
transmitters:
  - &vhf {name: VHF quarter-wave, radio: Transceiver, frequency: 136-174 MHz, gain: 0 dBd,
          power: 45 W, tune_up: 20 %, duty_cycle: 50 %, cable_loss: 0.5 dB}
  - {<<: *vhf, name: VHF five-eighths-wave, gain: 3 dBd}
  - {<<: *vhf, name: UHF collinear, frequency: 403-470 MHz, power: 40 W, gain: 5 dBd, cable_loss: 1 dB}
