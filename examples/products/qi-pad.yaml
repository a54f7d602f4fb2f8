# An invented product.
format: 1
name: Qi pad
market: us,ca,eu
distance: 20 cm
transmitters:
  - name: Coil
    source_type: charger
    frequency: 111-205 kHz
    power: 15 W
    measured_e_field: 2.1 V/m
    measured_h_field: 0.25 A/m
