format: 1
id: power-caps
version: "1"
revision: 1
kind: library
title: Comparing the power of a cellular transmitter with its cap
cite: 47 CFR 24.232(e) and 27.50(d)(6)
evidence: primary

inputs:
  R: distance in cm
  P: burst_power in mW

definitions:
  is_cellular:
    meaning: whether it is a mobile station in a cellular band that has a cap
    formula: given(cellular_band) and cellular_band != 'none'
  may_be_hand_held:
    meaning: whether it takes the cap for hand-held stations, as labs do for a module at 20 cm
    formula: not given(R) or R <= 20
  burst_power:
    meaning: power at the antenna while transmitting
    formula: power / duty_cycle
    unit: mW
  burst_eirp:
    meaning: EIRP while transmitting
    formula: eirp / duty_cycle
    unit: mW
  eirp_cap:
    meaning: the band's cap, as EIRP; a regulator's file replaces this
    formula: none
    unit: mW
  output_cap:
    meaning: the band's cap on transmitter output; a regulator's file replaces this
    formula: none
    unit: mW
  vehicle_erp_cap:
    meaning: the cap for a station that is not hand-held; a regulator's file replaces this
    formula: none
    unit: mW
  erp_cap:
    meaning: the band's cap, as ERP
    formula: eirp_cap / dipole_gain
    unit: mW
  capped_gain:
    meaning: gain at which the cap is reached
    formula: 10 * log10(eirp_cap / P)
    unit: dBi

values: [eirp_cap, erp_cap, output_cap, vehicle_erp_cap, capped_gain]

value_names:
  eirp_cap: &cap {like: mW, needs: cellular_band, over_a_range: lowest}
  erp_cap: *cap
  output_cap: *cap
  vehicle_erp_cap: *cap
  capped_gain: {like: numeric, needs: cellular_band, over_a_range: lowest}
