format: 1
id: field-limits
version: "1"
revision: 3
revisions:
  2: "Takes up the corrections in the files that it uses."
  3: >-
    A small coil is bounded from 20 cm. At 13.56 MHz the far-field formula does not pass a source
    that would be over the limit as a coil, and under 300 kHz it judges none within 1 m.
kind: library
title: Comparing calculated and measured fields with a table of E, H and S
cite: OET Bulletin 65, edition 97-01
evidence: secondary
uses: [oet65@97-01]

expects:
  s_limit: mW/cm2
  e_limit: V/m
  h_limit: A/m

inputs:
  f: frequency in MHz
  E: measured_e_field in V/m
  H: measured_h_field in A/m
  R: distance in cm
  EIRP: eirp in mW
  G: gain in numeric
  E_radiated: field_strength in V/m
  R_near: near_field_edge in cm
  S: measured_power_density in mW/cm2

definitions:
  table_limit:
    meaning: the printed power density, or else the stricter field as a power density
    formula: s_limit if given(s_limit) else min(e_limit**2 / 3770, 37.7 * h_limit**2)
    unit: mW/cm2
  limit:
    meaning: the applicable limit
    formula: table_limit
    unit: mW/cm2

  # Without a column of its own a measurement is held to the plane-wave equivalent.
  # It can fail that way, but not pass.
  measured_e_ratio:
    meaning: measured E against its limit
    formula: (E / e_limit)**2 if given(e_limit) else E**2 / (3770 * table_limit)
  measured_h_ratio:
    meaning: measured H against its limit
    formula: (H / h_limit)**2 if given(h_limit) else 37.7 * H**2 / table_limit
  measured_s_ratio:
    meaning: measured power density against its limit
    formula: S / table_limit
  measured_table_ratio:
    meaning: the worst of the measured fields
    formula: highest(measured_e_ratio, measured_h_ratio, measured_s_ratio)
  measured_ratio:
    meaning: the applicable measured ratio
    formula: measured_table_ratio
  needs_both_fields:
    meaning: whether E and H must both be measured
    formula: in_near_field

  # On its axis, the H of a small loop is the far-field H times 2 sqrt(1 + x2) / x2, at x = R / R_near.
  loop_factor:
    meaning: the most by which a small loop exceeds the far-field formula, as power
    cite: the field of a magnetic dipole
    formula: 4 * (1 + (R / R_near)**2) / (R / R_near)**4
  loop_density:
    meaning: the plane-wave equivalent of a small loop's H
    cite: the field of a magnetic dipole
    formula: loop_factor * power_density
    unit: mW/cm2
  looks_like_coil:
    meaning: whether it is at 13.56 MHz, and known by its field strength or by a gain under -10 dBi
    formula: 13.553 <= f <= 13.567 and (given(E_radiated) or given(G) and G < 0.1)
  # Up to four such sources fit one sum of exclusions, hence the quarter.
  is_strong_at_20_cm:
    meaning: whether a source that is exempt nearer could put a sum over the limit at 20 cm
    formula: given(R) and R < 20 and given(EIRP) and given(limit) and EIRP / (4 * pi * 20**2) > limit / 4

routes:
  - id: far-field
    extends: far-field
    when:
      - test: not (looks_like_coil and R >= 20 and in_near_field and loop_density > limit)
        otherwise: this source at 13.56 MHz looks like a coil, whose field could be over the limit here
      - test: f >= 0.3 or R >= 100 or not given(limit)
        otherwise: under 300 kHz a source within 1 m is taken as a coil, whose fields must be measured
    values: [e_limit, h_limit]
  # It is a bound, so an excess shows no failure.
  - id: small-loop
    kind: exemption
    title: Upper bound on the field of a small coil
    cite: the field of a magnetic dipole
    when:
      - {test: source_type == 'coil' and in_near_field, otherwise: the upper bound is for a coil in its near field}
      - {test: R >= 20 and f > 10 and body_part != 'implant', otherwise: the upper bound for a coil applies only from 20 cm and above 10 MHz}
      - {test: not given(measured_ratio) or measured_ratio <= loop_density / limit, otherwise: a measured value exceeds the upper bound}
    ratio: loop_density / limit
    passes: ratio <= 1
    values: [power_density, loop_density, limit]
    compares: [loop_density, limit]
  - id: measured-fields
    kind: measurement
    title: Measured fields
    cite: OET Bulletin 65, edition 97-01
    when:
      - {test: body_part != 'implant', otherwise: field limits do not apply to an implant}
      - test: >-
          given(S) and given(s_limit) or given(E) and given(e_limit)
          or given(H) and given(h_limit)
        otherwise: the table has no column for the measured quantity at this frequency
      # Above 6 GHz power density is itself the restricted quantity, at any distance.
      - test: given(E) and given(H) or given(S) and f > 6000 or not needs_both_fields
        otherwise: one measured field is not enough here; both E and H are needed
    ratio: measured_ratio
    passes: ratio <= 1
    values: [{power_density: S}, {limit: table_limit}, {e_field: E}, e_limit, {h_field: H}, h_limit]
    shows: [power_density, limit, e_field, e_limit, h_field, h_limit]

simultaneous:
  - id: sum
    extends: sum
    sums:
      - terms: {far-field: ratio, measured-fields: ratio}
  - id: loop-sum
    kind: exemption
    title: Total exposure ratio with the upper bound for a small coil
    cite: OET Bulletin 65, edition 97-01
    when:
      - {test: f > 10, otherwise: up to 10 MHz a different summation applies}
    sums:
      - terms: {far-field: ratio, small-loop: ratio, measured-fields: ratio}
    passes: ratio < 1
  - id: measured-sum
    kind: measurement
    title: Sum of the measured fields
    cite: OET Bulletin 65, edition 97-01
    sums:
      - {name: E, terms: {measured-fields: measured_e_ratio}}
      - {name: H, terms: {measured-fields: measured_h_ratio}}
      - {name: S, terms: {measured-fields: measured_s_ratio}}
    passes: ratio <= 1

value_names:
  loop_density: {like: mW/cm2, effect: 1, needs: source_type, heading: Bound for a coil}

exhibit:
  symbols: {loop_factor: k_loop, loop_density: S_loop}
