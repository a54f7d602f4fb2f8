# An invented product.
format: 1
name: 60 GHz presence radar
market: us,ca,eu
distance: 20 cm
transmitters:
  - {name: Radar, frequency: 60-64 GHz, eirp: 20 dBm, gain: 8 dBi, duty_cycle: 10 %}
