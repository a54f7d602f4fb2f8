# An invented product.
format: 1
name: Key fob
market: us,ca,eu
distance: 5 mm
transmitters:
  - {name: Remote, frequency: 433.92 MHz, field_strength: 80.5 dBuV/m, measured_at: 3 m, gain: -15 dBi}
