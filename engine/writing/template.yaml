# An rfcomply device. Replace the values with your own, then: rfcomply evaluate FILE
# Power, gain, frequency and distance always carry a unit.
format: 1
name: My device
# fcc_id: ABC-123
market: us                   # or several, as in us,ca,eu; see 'rfcomply rules list'
# tier: general
distance: 20 cm              # to the body, for each transmitter that gives none
# body_part: head-body       # or extremity, implant
# reflection: none           # or ground, full

transmitters:
  - name: Wi-Fi
    frequency: 2412-2462 MHz # one frequency, a range, or a band such as LTE B12
    power: 18 dBm            # conducted; or give eirp, erp, or field_strength with measured_at
    gain: 2 dBi              # or [2 dBi, 3 dBi] with mimo: correlated
    tune_up: 1 dB
    # cable_loss: 0.5 dB
    # duty_cycle: 100 %
    # radio: WLAN            # modes of one radio never transmit simultaneously
  - name: Bluetooth
    frequency: 2402-2480 MHz
    power: 8 dBm
    gain: 2 dBi

# Which transmitters transmit simultaneously. Default: all of them. []: none.
# simultaneous: [[Wi-Fi, Bluetooth]]
