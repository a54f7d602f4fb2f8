name: 1.2 m Ku-band earth station
ruleset: fcc-mpe
tier: all
transmitters:
  - name: Uplink
    frequency: 14.0-14.5 GHz
    power: 20 W
    cable_loss: 0.6 dB
    gain: 43.2 dBi
    diameter: 1.2 m
    efficiency: 0.65
    subreflector_diameter: 12 cm
    distance: 60 m
