# Band names and their ends in MHz. Cellular bands are the uplink, which a handset or a
# modem transmits on; for a base station, write the range.
# Model-transcribed from memory of the 3GPP, IEEE 802.11 and ITU band plans, and not checked
# against them. A result always shows the range that it used.
bands:
  - {names: [Bluetooth, BT, BLE, Bluetooth LE, Bluetooth Low Energy], low: 2402, high: 2480}
  - {names: [Wi-Fi 2.4 GHz, 2.4 GHz Wi-Fi, 2.4G Wi-Fi], low: 2412, high: 2484}
  - {names: [Wi-Fi 5 GHz, 5 GHz Wi-Fi, 5G Wi-Fi], low: 5150, high: 5895}
  - {names: [Wi-Fi 6 GHz, 6 GHz Wi-Fi, Wi-Fi 6E], low: 5925, high: 7125}
  - {names: [U-NII-1], low: 5150, high: 5250}
  - {names: [U-NII-2A], low: 5250, high: 5350}
  - {names: [U-NII-2C], low: 5470, high: 5725}
  - {names: [U-NII-3], low: 5725, high: 5850}
  - {names: [Zigbee 2.4 GHz, Thread], low: 2405, high: 2480}
  - {names: [NFC, ISM 13.56], low: 13.553, high: 13.567}
  - {names: [ISM 27], low: 26.957, high: 27.283}
  - {names: [ISM 40], low: 40.66, high: 40.7}
  - {names: [ISM 433], low: 433.05, high: 434.79}
  - {names: [ISM 868, SRD 868], low: 863, high: 870}
  - {names: [ISM 915, ISM 900], low: 902, high: 928}
  - {names: [ISM 2.4 GHz, ISM 2400, ISM 2450], low: 2400, high: 2500}
  - {names: [ISM 5.8 GHz, ISM 5800], low: 5725, high: 5875}
  - {names: [ISM 24 GHz], low: 24000, high: 24250}
  - {names: [GSM 850], low: 824, high: 849}
  - {names: [GSM 900], low: 880, high: 915}
  - {names: [DCS 1800, GSM 1800], low: 1710, high: 1785}
  - {names: [PCS 1900, GSM 1900], low: 1850, high: 1910}
  - {names: [LTE B1, NR n1], low: 1920, high: 1980}
  - {names: [LTE B2, NR n2, WCDMA Band II], low: 1850, high: 1910}
  - {names: [LTE B3, NR n3], low: 1710, high: 1785}
  - {names: [LTE B4, WCDMA Band IV], low: 1710, high: 1755}
  - {names: [LTE B5, NR n5, WCDMA Band V], low: 824, high: 849}
  - {names: [LTE B7, NR n7], low: 2500, high: 2570}
  - {names: [LTE B8, NR n8], low: 880, high: 915}
  - {names: [LTE B12, NR n12], low: 699, high: 716}
  - {names: [LTE B13, NR n13], low: 777, high: 787}
  - {names: [LTE B14, NR n14], low: 788, high: 798}
  - {names: [LTE B17], low: 704, high: 716}
  - {names: [LTE B18, NR n18], low: 815, high: 830}
  - {names: [LTE B19], low: 830, high: 845}
  - {names: [LTE B20, NR n20], low: 832, high: 862}
  - {names: [LTE B25, NR n25], low: 1850, high: 1915}
  - {names: [LTE B26, NR n26], low: 814, high: 849}
  - {names: [LTE B28, NR n28], low: 703, high: 748}
  - {names: [LTE B30, NR n30], low: 2305, high: 2315}
  - {names: [LTE B38, NR n38], low: 2570, high: 2620}
  - {names: [LTE B39, NR n39], low: 1880, high: 1920}
  - {names: [LTE B40, NR n40], low: 2300, high: 2400}
  - {names: [LTE B41, NR n41], low: 2496, high: 2690}
  - {names: [LTE B42], low: 3400, high: 3600}
  - {names: [LTE B43], low: 3600, high: 3800}
  - {names: [LTE B48, NR n48], low: 3550, high: 3700}
  - {names: [LTE B66, NR n66], low: 1710, high: 1780}
  - {names: [LTE B71, NR n71], low: 663, high: 698}
  - {names: [NR n77], low: 3300, high: 4200}
  - {names: [NR n78], low: 3300, high: 3800}
  - {names: [NR n79], low: 4400, high: 5000}
  - {names: [NR n257], low: 26500, high: 29500}
  - {names: [NR n258], low: 24250, high: 27500}
  - {names: [NR n260], low: 37000, high: 40000}
  - {names: [NR n261], low: 27500, high: 28350}


# Bands that go by a round frequency. Each spans all that is commonly meant by it.
nominal:
  - {names: [400 MHz], low: 400, high: 470}
  - {names: [450 MHz], low: 410, high: 470}
  - {names: [600 MHz], low: 614, high: 698}
  - {names: [700 MHz], low: 698, high: 806}
  - {names: [800 MHz], low: 791, high: 894}
  - {names: [850 MHz], low: 814, high: 894}
  - {names: [900 MHz], low: 880, high: 960}
  - {names: [1700 MHz, 1800 MHz, 1.8 GHz], low: 1695, high: 1880}
  - {names: [1900 MHz, 1.9 GHz], low: 1850, high: 1995}
  - {names: [2100 MHz, 2.1 GHz], low: 1920, high: 2200}
  - {names: [2400 MHz, 2.4 GHz], low: 2400, high: 2500}
  - {names: [2600 MHz, 2.5 GHz, 2.6 GHz], low: 2496, high: 2690}
  - {names: [3500 MHz, 3.5 GHz], low: 3300, high: 3800}
  - {names: [5 GHz], low: 5150, high: 5895}
  - {names: [5.1 GHz, 5.2 GHz], low: 5150, high: 5250}
  - {names: [5.3 GHz], low: 5250, high: 5350}
  - {names: [5.5 GHz, 5.6 GHz], low: 5470, high: 5725}
  - {names: [5.7 GHz, 5.8 GHz], low: 5725, high: 5875}
  - {names: [6 GHz], low: 5925, high: 7125}
  - {names: [24 GHz], low: 24000, high: 24250}
  - {names: [28 GHz], low: 26500, high: 29500}
  - {names: [39 GHz], low: 37000, high: 40000}
  - {names: [60 GHz], low: 57000, high: 71000}
  - {names: [77 GHz, 79 GHz], low: 76000, high: 81000}

# The amateur bands of 47 CFR 97.301, in ITU Region 2. 80 m includes 75 m, as people use the name,
# and a band in several parts spans them all.
by_wavelength:
  - {names: [2200 m], low: 0.1357, high: 0.1378}
  - {names: [630 m], low: 0.472, high: 0.479}
  - {names: [160 m], low: 1.8, high: 2}
  - {names: [80 m], low: 3.5, high: 4}
  - {names: [75 m], low: 3.6, high: 4}
  - {names: [60 m], low: 5.33, high: 5.407}
  - {names: [40 m], low: 7, high: 7.3}
  - {names: [30 m], low: 10.1, high: 10.15}
  - {names: [20 m], low: 14, high: 14.35}
  - {names: [17 m], low: 18.068, high: 18.168}
  - {names: [15 m], low: 21, high: 21.45}
  - {names: [12 m], low: 24.89, high: 24.99}
  - {names: [10 m], low: 28, high: 29.7}
  - {names: [6 m], low: 50, high: 54}
  - {names: [2 m], low: 144, high: 148}
  - {names: [1.25 m], low: 219, high: 225}
  - {names: [70 cm], low: 420, high: 450}
  - {names: [33 cm], low: 902, high: 928}
  - {names: [23 cm], low: 1240, high: 1300}
  - {names: [13 cm], low: 2300, high: 2450}
  - {names: [5 cm], low: 5650, high: 5925}
  - {names: [3 cm], low: 10000, high: 10500}
  - {names: [1.2 cm], low: 24000, high: 24250}
  - {names: [6 mm], low: 47000, high: 47200}
  - {names: [4 mm], low: 76000, high: 81000}
  - {names: [2.5 mm], low: 122250, high: 123000}
  - {names: [2 mm], low: 134000, high: 141000}
  - {names: [1 mm], low: 241000, high: 250000}
