format: 1
id: ised-power-caps
version: "1"
revision: 1
kind: library
title: Canada's caps on the radiated power of cellular mobile stations
cite: RSS-130, 132, 133, 139, 140, 192, 195 and 199
evidence: unconfirmed
summary: Model-compiled, mostly from memory. A cap takes no credit for a duty cycle.
leaves_out:
  - Base stations, the higher caps of some fixed stations, and band 26 under 824 MHz.
uses: [power-caps@1]

inputs:
  f: frequency in MHz
  R: distance in cm
  EIRP: burst_eirp in mW

# Labs write 850 MHz for band 5 and 1700 MHz for band 4, so those caps reach that far.
definitions:
  rss_130_cap:
    meaning: 3 W ERP in bands 12, 13, 17 and 71, or but for band 71 30 W beyond 20 cm
    cite: RSS-130 Issue 2
    formula: >-
      (3000 if may_be_hand_held or f <= 698 else 30000) * dipole_gain
      if is_cellular and (663 <= f <= 716 or 777 <= f <= 787) else none
    unit: mW
  rss_140_cap:
    meaning: 3 W ERP in band 14, or 30 W beyond 20 cm
    cite: RSS-140
    formula: (3000 if may_be_hand_held else 30000) * dipole_gain if is_cellular and 788 <= f <= 798 else none
    unit: mW
  rss_132_cap:
    meaning: 7 W ERP in band 5, or 3 W within 20 cm
    cite: RSS-132
    formula: (3000 if given(R) and R < 20 else 7000) * dipole_gain if is_cellular and 824 <= f <= 850 else none
    unit: mW
  rss_139_cap:
    meaning: 1 W EIRP in bands 4 and 66
    cite: RSS-139
    formula: 1000 if is_cellular and 1700 <= f <= 1780 else none
    unit: mW
  rss_133_cap:
    meaning: 2 W EIRP in bands 2 and 25
    cite: RSS-133
    evidence: secondary
    formula: 2000 if is_cellular and 1850 <= f <= 1915 else none
    unit: mW
  rss_195_cap:
    meaning: 250 mW EIRP in 5 MHz in band 30
    cite: RSS-195
    formula: 250 if is_cellular and 2305 <= f <= 2315 else none
    unit: mW
  rss_199_cap:
    meaning: 2 W EIRP in bands 7, 38 and 41
    cite: RSS-199
    formula: 2000 if is_cellular and 2500 <= f <= 2690 else none
    unit: mW
  rss_192_cap:
    meaning: 1 W EIRP from 3450 to 3900 MHz
    cite: RSS-192
    formula: 1000 if is_cellular and 3450 <= f <= 3900 else none
    unit: mW
  eirp_cap:
    replaces: power-caps
    meaning: the band's cap, as EIRP
    evidence: secondary
    formula: lowest(rss_130_cap, rss_140_cap, rss_132_cap, rss_139_cap, rss_133_cap, rss_195_cap, rss_199_cap, rss_192_cap)
    unit: mW
  vehicle_erp_cap:
    replaces: power-caps
    meaning: 30 W ERP for a station that is not hand-held, in bands 12, 13, 14 and 17
    formula: 30000 if f > 698 and given(lowest(rss_130_cap, rss_140_cap)) else none
    unit: mW

power_caps:
  - power: EIRP
    caps: [rss_130_cap, rss_140_cap, rss_132_cap, rss_139_cap, rss_133_cap, rss_195_cap, rss_199_cap, rss_192_cap]

examples:
  # By arithmetic: ERP plus 2.15 dB is EIRP.
  - given: {distance: 20 cm}
    each: {frequency: [LTE B71, LTE B13, LTE B14, LTE B5, LTE B4, LTE B2, LTE B30, LTE B7, LTE B48]}
    expect: {eirp_cap: [36.92 dBm, 36.92 dBm, 36.92 dBm, 40.60 dBm, 30.00 dBm, 33.01 dBm, 23.98 dBm, 33.01 dBm, 30.00 dBm]}
  - given: {distance: 30 cm}
    each: {frequency: [LTE B71, LTE B12, LTE B14]}
    expect: {eirp_cap: [36.92 dBm, 46.92 dBm, 46.92 dBm], vehicle_erp_cap: [none, 30.0 W, 30.0 W]}
  - {given: {frequency: LTE B5, distance: 5 mm}, expect: {erp_cap: 3.00 W}}
