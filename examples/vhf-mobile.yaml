# An invented vehicle radio that fails: a bystander at 60 cm is too close.
format: 1
name: VHF mobile radio
distance: 60 cm
transmitters:
  - {name: VHF, frequency: 136-174 MHz, power: 50 W, tune_up: 20 %, gain: 0 dBd, cable_loss: 0.5 dB, duty_cycle: 50 %}
