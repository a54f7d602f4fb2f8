# An invented convertible laptop, with the distance from each antenna to each side that a user may touch.
name: Example convertible laptop
model: NB-13
market: us
transmitters:
  - name: Wi-Fi 2.4 GHz
    radio: Wi-Fi
    frequency: 2412-2462 MHz
    max_power: 13 dBm
    gain: 1.5 dBi
    distance: &main {back: 25 mm, top: 6 mm, left: 40 mm, right: 190 mm}
  - {name: Wi-Fi 5 GHz, radio: Wi-Fi, frequency: 5180-5825 MHz, max_power: 11 dBm, gain: 2 dBi, distance: *main}
  - name: Bluetooth
    frequency: 2402-2480 MHz
    max_power: 4 dBm
    gain: 1.5 dBi
    distance: {back: 25 mm, top: 90 mm, left: 190 mm, right: 8 mm}
