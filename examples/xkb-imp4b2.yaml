# From the public RF exposure exhibit for FCC ID XKB-IMP4B2. `claimed` has its reported values.
format: 1
name: XKB-IMP4B2
fcc_id: XKB-IMP4B2
distance: 5 mm
transmitters:
  - name: 2.4 GHz
    frequency: 2480 MHz
    power: 3.00 dBm
    gain: -0.5 dBi
    claimed: {power_density: 0.57 mW/cm2, limit: 1.0 mW/cm2}
  - name: CLESS
    frequency: 13.56 MHz
    power: -30 dBm
    gain: 0 dBi
    claimed: {power_density: 0.00032 mW/cm2, limit: 0.97 mW/cm2}
claimed: {ratio: 0.0141}
