name: Amateur station
ruleset: fcc-amateur
tier: all
distance: 30 ft
reflection: ground
transmitters:
  - name: 80 m dipole
    <<: &hf {radio: HF, power: 1500 W, cable_loss: 0.8 dB, transmit_time: 2 min, receive_time: 2 min}
    frequency: 80 m
    gain: 2.15 dBi
    emission: cw
  - name: 20 m Yagi
    <<: *hf
    frequency: 20 m
    gain: 8 dBi
    emission: ssb-processed
  - {name: 2 m vertical, frequency: 2 m, power: 50 W, gain: 6 dBi, emission: fm}
