format: 1
id: device-classes
version: "1"
revision: 2
revisions:
  2: >-
    Knows a coil up to 10 MHz, whose SAR cannot be measured.
kind: library
title: The classes of device by which a market chooses its method
cite: 47 CFR 2.1091 and 2.1093
evidence: secondary

inputs:
  f: frequency in MHz
  R: distance in cm
  S: measured_power_density in W/m2
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  SAR: measured_sar in W/kg
  SAR_1g: measured_sar_1g in W/kg
  SAR_10g: measured_sar_10g in W/kg

definitions:
  has_density:
    meaning: whether a power density was measured
    formula: given(S)
  has_fields:
    meaning: whether both E and H were measured
    formula: given(E) and given(H)
  is_measured_afar:
    meaning: whether what field limits ask for was measured; from 300 MHz some take only power density
    formula: has_density if f >= 300 else has_fields
  has_sar_1g:
    meaning: whether a SAR was measured that rules over 1 g can judge; in limbs they take 10 g
    formula: given(SAR) or (given(SAR_10g) if body_part == 'extremity' else given(SAR_1g))
  has_sar_10g:
    meaning: whether a SAR was measured that rules over 10 g can judge
    formula: given(SAR) or given(SAR_10g)
  is_low_coil:
    meaning: whether it is a coil or a charger up to 10 MHz, where no lab can measure SAR
    formula: source_type != 'radio' and f <= 10
  is_portable:
    meaning: whether it is used within 20 cm of the body
    formula: body_part == 'implant' or given(R) and R < 20
  is_mobile:
    meaning: whether it is used from 20 cm
    formula: given(R) and not is_portable
  is_covered:
    meaning: whether a rule on file applies to it; a market that leaves some devices out replaces this
    formula: given(f)
  may_be_mobile:
    meaning: whether field limits may be tried; without a distance a calculation decides nothing
    formula: is_mobile or not (given(R) or given(S) or given(E) or given(H) or is_portable)

owed:
  - test: inquiry
    for: otherwise
    when: given(R) and is_covered
    message: >-
      None of the rules in rfcomply decides this case. If a frequency range crosses the end of a limit,
      give each part its own row and measurement. Otherwise ask the regulator.
    cite: the market's regulator

exhibit:
  tests:
    sar: SAR evaluation
    power-density: Power density measurement
    fields: Field strength measurement
    nerve-stimulation: Nerve-stimulation assessment
    sar-peak-separation: SPLSR analysis
    inquiry: Inquiry to the regulator
