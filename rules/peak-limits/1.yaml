# Peak, pulse and stimulation limits hold at every instant, so a duty cycle earns nothing there.
format: 1
id: peak-limits
version: "1"
revision: 3
revisions:
  2: "Takes up the corrections in the files that it uses."
  3: "Takes up the corrections in the files that it uses."
kind: library
title: Instantaneous field limits beside a table of averaged ones
cite: Recommendation 1999/519/EC, Annex IV
evidence: secondary
uses: [field-limits@1]

expects:
  s_limit: mW/cm2
  e_limit: V/m
  h_limit: A/m
  peak_e_limit: V/m
  peak_h_limit: A/m
  further_limit: mW/cm2

inputs:
  E: measured_e_field in V/m
  H: measured_h_field in A/m

definitions:
  peak_limit:
    meaning: the averaged power density at which the peak field reaches its limit
    formula: duty_cycle * min(peak_e_limit**2 / 3770, 37.7 * peak_h_limit**2)
    unit: mW/cm2
  limit:
    replaces: field-limits
    meaning: the applicable limit
    formula: lowest(table_limit, peak_limit, further_limit) if given(table_limit) else table_limit
    unit: mW/cm2
  measured_peak_ratio:
    meaning: the measured fields against their peak limits
    formula: highest((E / peak_e_limit)**2, (H / peak_h_limit)**2)
  measured_ratio:
    replaces: field-limits
    meaning: the applicable measured ratio
    formula: >-
      highest(measured_table_ratio, measured_peak_ratio) if given(table_limit)
      else measured_table_ratio

  # Heating adds up as power. Where the table prints S, both fields take its ratio.
  e_share:
    meaning: ratio to the averaged limit on E
    formula: power_density / s_limit if given(s_limit) else (e_field / e_limit)**2
  h_share:
    meaning: ratio to the averaged limit on H
    formula: power_density / s_limit if given(s_limit) else (h_field / h_limit)**2
  measured_e_share:
    meaning: measured ratio to the averaged limit on E
    formula: highest(measured_e_ratio, measured_s_ratio) if given(E) else measured_table_ratio
  measured_h_share:
    meaning: measured ratio to the averaged limit on H
    formula: highest(measured_h_ratio, measured_s_ratio) if given(H) else measured_table_ratio

  # Stimulation adds up as field strength. A field that was not measured is taken as a plane wave's.
  peak_e_share:
    meaning: ratio to the peak limit on E
    formula: e_field / sqrt(duty_cycle) / peak_e_limit if given(peak_e_limit) else 0
  peak_h_share:
    meaning: ratio to the peak limit on H
    formula: h_field / sqrt(duty_cycle) / peak_h_limit if given(peak_h_limit) else 0
  measured_peak_e_share:
    meaning: measured ratio to the peak limit on E
    formula: (E if given(E) else 377 * H) / peak_e_limit if given(peak_e_limit) else 0
  measured_peak_h_share:
    meaning: measured ratio to the peak limit on H
    formula: (H if given(H) else E / 377) / peak_h_limit if given(peak_h_limit) else 0

routes:
  - {id: far-field, extends: far-field, values: [peak_e_limit, peak_h_limit]}
  - small-loop
  - {id: measured-fields, extends: measured-fields, values: [peak_e_limit, peak_h_limit]}

exhibit:
  symbols: {peak_e_limit: E_peak, peak_h_limit: H_peak, peak_limit: S_peak, further_limit: S_lim}
