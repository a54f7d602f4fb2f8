format: 1
id: fcc-power-caps
version: "1"
revision: 1
kind: library
title: FCC caps on the radiated power of cellular mobile stations
cite: 47 CFR 22.913, 24.232, 27.50, 90.542, 90.635 and 96.41
evidence: primary
summary: Taken from copies of the CFR of 2017 to 2021. A cap takes no credit for a duty cycle.
leaves_out:
  - Base stations, and the higher caps of some fixed stations.
  - The credit for channels wider than 5 MHz in band 30, or than 10 MHz in band 48.
uses: [power-caps@1]

inputs:
  f: frequency in MHz
  EIRP: burst_eirp in mW
  P: burst_power in mW

# Labs write 850 MHz for band 5 and 1700 MHz for band 4, so those caps reach that far.
definitions:
  band_71_cap:
    meaning: 3 W ERP in band 71
    cite: 47 CFR 27.50(c)(10)
    formula: 3000 * dipole_gain if is_cellular and 663 <= f <= 698 else none
    unit: mW
  band_12_cap:
    meaning: 3 W ERP in bands 12 and 17, or 30 W beyond 20 cm
    cite: 47 CFR 27.50(c)(9) and (10)
    formula: (3000 if may_be_hand_held else 30000) * dipole_gain if is_cellular and 698 < f <= 716 else none
    unit: mW
  band_13_cap:
    meaning: 3 W ERP in band 13, or 30 W beyond 20 cm
    cite: 47 CFR 27.50(b)(9) and (10)
    formula: (3000 if may_be_hand_held else 30000) * dipole_gain if is_cellular and 777 <= f <= 787 else none
    unit: mW
  band_14_cap:
    meaning: 3 W ERP in band 14, or 30 W beyond 20 cm
    cite: 47 CFR 90.542(a)(6) and (7)
    formula: (3000 if may_be_hand_held else 30000) * dipole_gain if is_cellular and 788 <= f <= 798 else none
    unit: mW
  output_cap:
    replaces: power-caps
    meaning: 100 W of transmitter output in band 26, under 824 MHz
    cite: 47 CFR 90.635(b)
    formula: 100000 if is_cellular and 814 <= f < 824 else none
    unit: mW
  band_5_cap:
    meaning: 7 W ERP in bands 5 and 26
    cite: 47 CFR 22.913(a)
    formula: 7000 * dipole_gain if is_cellular and 824 <= f <= 850 else none
    unit: mW
  band_4_cap:
    meaning: 1 W EIRP in bands 4 and 66
    cite: 47 CFR 27.50(d)(4)
    formula: 1000 if is_cellular and 1700 <= f <= 1780 else none
    unit: mW
  band_2_cap:
    meaning: 2 W EIRP in bands 2 and 25
    cite: 47 CFR 24.232(c)
    formula: 2000 if is_cellular and 1850 <= f <= 1915 else none
    unit: mW
  band_30_cap:
    meaning: 250 mW EIRP in 5 MHz in band 30
    cite: 47 CFR 27.50(a)(3)(i)
    formula: 250 if is_cellular and 2305 <= f <= 2315 else none
    unit: mW
  band_41_cap:
    meaning: 2 W EIRP in bands 7, 38 and 41
    cite: 47 CFR 27.50(h)(2)
    formula: 2000 if is_cellular and 2496 <= f <= 2690 else none
    unit: mW
  band_3450_cap:
    meaning: 1 W EIRP from 3450 to 3550 MHz
    cite: 47 CFR 27.50(k)(3)
    formula: 1000 if is_cellular and 3450 <= f <= 3550 else none
    unit: mW
  # The two ends belong to the neighbouring services, unless the row is of band 48.
  band_48_cap:
    meaning: 23 dBm EIRP in 10 MHz from 3550 to 3700 MHz
    cite: 47 CFR 96.41(b)
    formula: >-
      10**(23 / 10) if is_cellular and (3550 <= f <= 3700 if cellular_band == 'b48' else 3550 < f < 3700)
      else none
    unit: mW
  band_3700_cap:
    meaning: 1 W EIRP from 3700 to 3980 MHz
    cite: 47 CFR 27.50(j)(3)
    formula: 1000 if is_cellular and 3700 <= f <= 3980 else none
    unit: mW
  eirp_cap:
    replaces: power-caps
    meaning: the band's cap, as EIRP
    formula: >-
      lowest(band_71_cap, band_12_cap, band_13_cap, band_14_cap, band_5_cap, band_4_cap, band_2_cap,
      band_30_cap, band_41_cap, band_3450_cap, band_48_cap, band_3700_cap)
    unit: mW
  vehicle_erp_cap:
    replaces: power-caps
    meaning: 30 W ERP for a station that is not hand-held, in bands 12, 13, 14 and 17
    cite: 47 CFR 27.50(b)(9) and (c)(9), and 90.542(a)(6)
    formula: 30000 if given(lowest(band_12_cap, band_13_cap, band_14_cap)) else none
    unit: mW

power_caps:
  - {power: EIRP, caps: [band_71_cap, band_12_cap, band_13_cap, band_14_cap, band_5_cap, band_4_cap, band_2_cap,
                         band_30_cap, band_41_cap, band_3450_cap, band_48_cap, band_3700_cap]}
  - {power: P, caps: [output_cap]}

examples:
  # By arithmetic: ERP plus 2.15 dB is EIRP.
  - given: {distance: 20 cm}
    each: {frequency: [LTE B71, LTE B12, LTE B13, LTE B14, LTE B5, LTE B4, LTE B2, LTE B30, LTE B41, LTE B48]}
    expect: {eirp_cap: [36.92 dBm, 36.92 dBm, 36.92 dBm, 36.92 dBm, 40.60 dBm, 30.00 dBm, 33.01 dBm, 23.98 dBm, 33.01 dBm, 23.00 dBm]}
  - given: {distance: 30 cm}
    each: {frequency: [LTE B71, LTE B12, LTE B13, LTE B14]}
    expect: {eirp_cap: [36.92 dBm, 46.92 dBm, 46.92 dBm, 46.92 dBm], vehicle_erp_cap: [none, 30.0 W, 30.0 W, 30.0 W]}
  - given: {cellular_band: n77}
    each: {frequency: [3400 MHz, 3550 MHz, 3600 MHz, 3700 MHz, 4000 MHz]}
    expect: {eirp_cap: [none, 30.00 dBm, 23.00 dBm, 30.00 dBm, none]}
  - {given: {cellular_band: b26, frequency: 814 MHz}, expect: {output_cap: 100.0 W, eirp_cap: none}}
  - {given: {frequency: 1732 MHz}, expect: {eirp_cap: none}}
  - given: {frequency: GSM 850, power: 32.13 dBm, duty_cycle: 1/4}
    expect: {capped_gain: 8.47 dBi}
    source: FCC ID RI7UC864G, with the cap by arithmetic
