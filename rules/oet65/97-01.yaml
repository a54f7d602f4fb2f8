format: 1
id: oet65
version: "97-01"
revision: 3
revisions:
  2: "A coil or a charger has no far-field pass in its near field. Adds dishes and the relative field."
  3: "Takes up the corrections in the files that it uses."
kind: library
title: The far-field formula, and the regions of a dish
cite: OET Bulletin 65, edition 97-01
evidence: secondary
leaves_out:
  - Antenna pattern files, the cylinder model, and credit for a rotating beam or for standing off a dish's axis.

expects:
  limit: mW/cm2

inputs:
  P: power in mW
  EIRP: eirp in mW
  R: distance in cm
  F: reflection_factor
  S: power_density in mW/cm2
  f: frequency in MHz
  G: gain in numeric
  K: relative_field
  D: diameter in cm
  d: subreflector_diameter in cm
  A: aperture_area in cm2
  eta: aperture_efficiency
  R_nf: near_field_extent in cm
  R_ff: far_field_start in cm
  S_nf: near_field_density in mW/cm2

definitions:
  reflection_factor:
    meaning: allowance for reflection
    formula: 2.56 if reflection == 'ground' else 4 if reflection == 'full' else 1
  power_density:
    meaning: power density
    cite: OET Bulletin 65, edition 97-01, equation 3
    formula: dish_density if given(D) else F * K**2 * EIRP / (4 * pi * R**2)
    unit: mW/cm2
  e_field:
    meaning: electric field of a plane wave
    formula: sqrt(3770 * S)
    unit: V/m
  h_field:
    meaning: magnetic field of a plane wave
    formula: sqrt(S / 37.7)
    unit: A/m
  min_distance:
    meaning: distance at which the limit is reached
    formula: dish_distance if given(D) else sqrt(F * K**2 * EIRP / (4 * pi * limit))
    unit: cm
  max_gain:
    meaning: gain at which the limit is reached
    formula: none if given(D) else 10 * log10(4 * pi * R**2 * limit / (F * K**2 * P))
    unit: dBi
  margin:
    meaning: margin to the limit
    formula: 10 * log10(limit / S)
    unit: dB

  wavelength:
    meaning: wavelength
    formula: 29979.2458 / f
    unit: cm
  aperture_area:
    meaning: area of the dish
    formula: pi * D**2 / 4
    unit: cm2
  implied_efficiency:
    meaning: aperture efficiency that the gain implies
    cite: OET Bulletin 65, edition 97-01, equation 14
    formula: G * wavelength**2 / (pi * D)**2
  aperture_efficiency:
    meaning: aperture efficiency
    formula: max(efficiency, implied_efficiency) if given(efficiency) else implied_efficiency
  surface_density:
    meaning: power density at the surface
    cite: OET Bulletin 65, edition 97-01, equation 11
    formula: 4 * F * P / A
    unit: mW/cm2
  subreflector_density:
    meaning: power density at the subreflector
    cite: filed earth-station studies
    evidence: unconfirmed
    formula: 16 * F * P / (pi * d**2)
    unit: mW/cm2
  ground_density:
    meaning: power density between the reflector and the ground
    cite: filed earth-station studies
    formula: F * P / A
    unit: mW/cm2
  near_field_extent:
    meaning: end of the near field
    cite: OET Bulletin 65, edition 97-01, equation 12
    formula: D**2 / (4 * wavelength)
    unit: cm
  near_field_density:
    meaning: power density in the near field
    cite: OET Bulletin 65, edition 97-01, equation 13
    formula: 16 * eta * F * P / (pi * D**2)
    unit: mW/cm2
  far_field_start:
    meaning: start of the far field
    cite: OET Bulletin 65, edition 97-01, equation 16
    formula: 0.6 * D**2 / wavelength
    unit: cm
  far_field_density:
    meaning: power density where the far field starts
    cite: OET Bulletin 65, edition 97-01, equation 18
    formula: F * K**2 * EIRP / (4 * pi * R_ff**2)
    unit: mW/cm2
  # The pattern has not formed before the far field, so the relative field earns nothing there.
  beam_density:
    meaning: power density in the beam
    cite: OET Bulletin 65, edition 97-01, equations 13, 17 and 18
    formula: S_nf if R <= R_nf else S_nf * R_nf / R if R < R_ff else F * K**2 * EIRP / (4 * pi * R**2)
    unit: mW/cm2
  # Within one diameter a person can reach the reflector and the feed.
  dish_density:
    meaning: power density before a dish
    formula: max(beam_density, highest(surface_density, subreflector_density)) if R < D else beam_density
    unit: mW/cm2
  # The curve steps up where the far field starts, so that side is asked first.
  beam_distance:
    meaning: distance along the beam at which the limit is reached
    formula: >-
      sqrt(F * K**2 * EIRP / (4 * pi * limit)) if far_field_density > limit
      else min(S_nf * R_nf / limit, R_ff) if S_nf > limit else 0
    unit: cm
  dish_distance:
    meaning: distance from a dish at which the limit is reached
    formula: max(beam_distance, D) if highest(surface_density, subreflector_density) > limit else beam_distance
    unit: cm

values:
  - {efficiency: aperture_efficiency}
  - surface_density
  - subreflector_density
  - ground_density
  - near_field_extent
  - near_field_density
  - far_field_start
  - far_field_density

value_names:
  efficiency: {like: "", needs: diameter}
  near_field_extent: &place {like: cm, needs: diameter}
  far_field_start: *place
  surface_density: &density {like: mW/cm2, effect: 1, needs: diameter}
  subreflector_density: *density
  ground_density: *density
  near_field_density: *density
  far_field_density: *density

regions:
  - {title: Subreflector, compares: [subreflector_density, limit]}
  - {title: Reflector surface, compares: [surface_density, limit]}
  - {title: Reflector to ground, compares: [ground_density, limit]}
  - {title: Near field, compares: [near_field_density, limit], to: near_field_extent}
  - {title: Transition, compares: [near_field_density, limit], from: near_field_extent, to: far_field_start}
  - {title: Far field, compares: [far_field_density, limit], from: far_field_start}

slips:
  - {cause: a wavelength ten times too long, instead: {wavelength: 299792.458 / f}}
  - {cause: a wavelength ten times too short, instead: {wavelength: 2997.92458 / f}}
  - cause: 2P/A in place of 4P/A
    instead: {surface_density: 2 * F * P / A, subreflector_density: 8 * F * P / (pi * d**2)}
  - {cause: divided by pi, instead: {near_field_extent: D**2 / (4 * pi * wavelength)}}
  - {cause: "the stated efficiency, where the gain implies a larger", instead: {aperture_efficiency: efficiency}}
  - {cause: relative field not squared, instead: {relative_field: sqrt(K)}}

routes:
  - id: far-field
    kind: evaluation
    title: Far-field calculation
    cite: OET Bulletin 65, edition 97-01
    when:
      - {test: body_part != 'implant', otherwise: field limits do not apply to an implant}
      - {test: not is_near_coil, otherwise: the far-field formula understates a coil in its near field}
    ratio: S / limit
    passes: ratio <= 1
    values: [power_density, limit, e_field, h_field, min_distance, max_gain, margin]
    compares: [power_density, limit]

simultaneous:
  - id: sum
    kind: evaluation
    title: Total exposure ratio
    cite: OET Bulletin 65, edition 97-01
    sums:
      - terms: {far-field: ratio}
    passes: ratio <= 1

cautions:
  - id: near-field
    routes: [far-field]
    when: in_near_field
    cite: OET Bulletin 65, edition 97-01
    message: The separation distance is under wavelength/(2 pi), so the far-field formula is not reliable.
    note: The separation distance is less than λ/2π, where the far-field formula is only an approximation.
  - id: dish-gain
    stops: true
    when: >-
      given(D) and (D < 2 * wavelength or given(d) and d >= D
      or given(implied_efficiency) and not 0.25 <= implied_efficiency <= 1)
    cite: OET Bulletin 65, edition 97-01, equation 14
    message: >-
      The diameter, the gain and the frequency do not fit one dish. A dish is at least two wavelengths
      across, is wider than its feed, and has an efficiency of 25 % to 100 %. Correct these inputs, or
      leave out the diameter.
    note: The diameter, the gain and the frequency that are stated do not fit one dish.
  - id: dish-power
    when: given(D) and not given(P)
    cite: OET Bulletin 65, edition 97-01, equations 11 and 13
    message: The gain is not given, so only the far field of the dish is evaluated.
  - id: dish-feed
    when: given(D) and given(R) and R < D and not given(d)
    cite: OET Bulletin 65, edition 97-01
    message: At this distance a person can reach the feed, which is not evaluated. Give subreflector_diameter.
    note: The region of the feed is not evaluated. People must not have access to it during transmission.
  - id: dish-subreflector
    when: given(subreflector_density) and given(limit) and subreflector_density > limit
    cite: OET Bulletin 65, edition 97-01
    message: The limit is exceeded at the subreflector. Turn the transmitter off before anyone works there.
  - id: dish-surface
    when: given(surface_density) and given(limit) and surface_density > limit
    cite: OET Bulletin 65, edition 97-01, equation 11
    message: >-
      The limit is exceeded at the surface of the reflector. People must not have access to it during
      transmission.
  - id: dish-ground
    when: given(ground_density) and given(limit) and ground_density > limit
    cite: OET Bulletin 65, edition 97-01
    message: >-
      The limit is exceeded between the reflector and the ground. People must not have access to that
      region during transmission.
  - id: dish-beam
    when: given(beam_distance) and beam_distance > 0
    cite: OET Bulletin 65, edition 97-01, equations 13, 17 and 18
    message: >-
      The limit is exceeded in the main beam, closer than the minimum distance. People must not have
      access to that region during transmission.
  - id: relative-field
    when: K < 1
    cite: OET Bulletin 65, edition 97-01, equation 10
    message: >-
      The results and the minimum distance apply only in the direction for which the relative field is
      stated.
  - id: no-pattern
    stops: true
    when: K < 1 and given(R) and (R < 20 or in_near_field)
    cite: OET Bulletin 65, edition 97-01
    message: >-
      This close to the antenna its pattern has not formed, so a relative field cannot be used. Leave it
      out.
    note: This close to the antenna its pattern has not formed, so a relative field cannot be used.

exhibit:
  symbols:
    {wavelength: λ, eta: η, aperture_efficiency: η, implied_efficiency: η_G, efficiency: η_0, aperture_area: A,
     near_field_extent: R_nf, far_field_start: R_ff, near_field_density: S_nf, surface_density: S_surface,
     subreflector_density: S_sub, ground_density: S_ground, far_field_density: S_ff, beam_density: S_beam}
  caveats:
    direction:
      when: K < 1
      text: This applies only in the direction that was evaluated. The main beam requires a greater distance.

examples:
  - given: {frequency: 14.25 GHz, power: 87.1 W, gain: 43.2 dBi, distance: 41.068 m}
    expect: {power_density: 8.586 mW/cm2}
    source: IBFS SES-LIC-20180501-00417, at the start of the far field
  - given: {frequency: 1 GHz, eirp: 1 W, distance: 10 cm}
    each: {reflection: [none, ground, full]}
    expect: {power_density: [0.7958 mW/cm2, 2.037 mW/cm2, 3.183 mW/cm2]}
  - given: {frequency: 1 GHz, eirp: 1 W, distance: 10 cm}
    expect: {e_field: 54.77 V/m, h_field: 0.1453 A/m}
  - given: {frequency: 98 MHz, erp: 91 kW, distance: 112 m, reflection: ground, relative_field: 0.1}
    expect: {power_density: 2.42 uW/cm2}
    source: 33.4 x ERP x F^2 / R^2
  - given: {frequency: 14.25 GHz, power: 87.1 W, gain: 43.2 dBi, diameter: 1.2 m, subreflector_diameter: 20 cm}
    expect:
      efficiency: 0.651
      near_field_extent: 17.11 m
      near_field_density: 20.0 mW/cm2
      far_field_start: 41.07 m
      far_field_density: 8.586 mW/cm2
      ground_density: 7.701 mW/cm2
      surface_density: 30.81 mW/cm2
      subreflector_density: 1109 mW/cm2
    source: IBFS SES-LIC-20180501-00417; the last two by arithmetic
  - given: {frequency: 5.8 GHz, power: 50 mW, gain: 30.1 dBi, diameter: 0.6096 m, efficiency: 0.9}
    each: {distance: [0.6 m, 1 m, 4.3 m, 4.4 m]}
    expect: {power_density: [0.6853 W/m2, 0.6167 W/m2, 0.2578 W/m2, 0.2103 W/m2]}
