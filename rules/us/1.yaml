format: 1
id: us
version: "1"
revision: 2
revisions:
  2: >-
    A fixed source is not portable. Above 6 GHz a portable source tries the exemptions first. An
    emission in an amateur band takes fcc-amateur. A source that looks like a charger is held to the
    conditions for one. Lists the clauses by which reports cite it.
kind: market
title: United States
cite: 47 CFR 1.1307(b), 2.1091 and 2.1093
cited_as: ["1.1307", "2.1093", "447498", OET Bulletin 65, OET 65]
evidence: secondary
effective: {from: 1996-08-06}
summary: Exactly 20 cm is mobile. One filing uses one ruleset for the whole device.
uses: [device-classes@1, amateur-bands@1]

tiers:
  general: The public.
  occupational: Workers.

inputs:
  f: frequency in MHz
  R: distance in cm
  P: source_power in mW

definitions:
  is_portable:
    replaces: device-classes
    meaning: whether it is used within 20 cm of the body; a fixed source is not
    cite: 47 CFR 2.1093(b)
    formula: body_part == 'implant' or given(R) and R < 20 and not is_fixed
  may_be_charger:
    meaning: whether it is a charger, or looks like one and is not declared a plain coil
    formula: source_type == 'charger' or tier == 'general' and source_type == 'radio' and f < 0.5 and has_fields and given(R) and R <= 100
  in_unlicensed_band:
    meaning: whether products share the band with amateurs; their CW is an unbroken carrier, and not Morse
    cite: 47 CFR 15 and 18
    formula: 433 <= f <= 435 or 902 <= f <= 928 or f >= 2400
  is_amateur:
    meaning: whether it is an amateur station
    formula: given(emission) and in_amateur_band and not (emission == 'cw' and in_unlicensed_band)

tries:
  - ruleset: fcc-mpe
    when:
      - test: may_be_mobile or (has_density if f > 6000 else has_sar_1g)
        otherwise: a calculation of MPE does not show compliance for a portable source within 20 cm
      - test: not (is_fixed and given(R) and R < 20 and given(P) and P <= 1)
        otherwise: 1 mW is exempt at any distance
      - &no-charger {test: not may_be_charger, otherwise: a charger falls under KDB 680106}
      - {test: not is_amateur, otherwise: an amateur station falls under 47 CFR 97.13(c)}
  - ruleset: fcc-amateur
    some: is_amateur
    when:
      - test: may_be_mobile and (is_amateur or not given(emission))
        otherwise: a source is portable, or it has an emission mode but is not in an amateur band
  - ruleset: fcc-kdb680106
    some: may_be_charger or f < 0.3 and has_fields
  - ruleset: fcc-exemption
    when: [*no-charger]
  - ruleset: fcc-kdb447498
    some: is_portable
    when: [*no-charger]

owed:
  - test: sar
    when: is_portable and 0.1 <= f <= 6000 and not may_be_charger and not has_sar_1g
    message: Measure SAR over 1 g, or over 10 g in extremities.
    cite: 47 CFR 2.1093(d)
  - test: inquiry
    when: is_portable and f < 100 and not may_be_charger
    message: The FCC has no SAR test procedure under 100 MHz. Send it a KDB inquiry on how to test.
    cite: KDB 447498 D01 v06, 4.3.1 c)
  - test: power-density
    when: is_portable and f > 6000 and not has_density
    message: Measure the power density over 4 cm2. The FCC must approve the procedure first.
    cite: 47 CFR 1.1310(d) and 2.1093(d)
  - test: fields
    when: (is_mobile or is_near_coil) and not may_be_charger and not is_measured_afar
    message: >-
      Measure both E and H at the places that people can reach. From 300 MHz, you may measure the power
      density instead.
    cite: 47 CFR 1.1310
  - test: fields
    when: may_be_charger and not has_fields
    message: Measure both E and H at the places that people can reach.
    cite: KDB 680106 D01 v04
  - test: inquiry
    when: may_be_charger and (has_fields or is_portable or f >= 1)
    message: >-
      Send the FCC a KDB inquiry. None is required if all of these apply: the frequency is under 1 MHz,
      the power is 15 W or less, and E and H are under half their limits at 20 cm or more.
    cite: KDB 680106 D01 v04
  - test: sar
    for: sum
    when: is_portable and 0.1 <= f <= 6000 and not has_sar_1g
    message: >-
      The total exposure ratio does not show compliance. Measure the SAR of this transmitter to replace
      its estimate.
    cite: 47 CFR 1.1307(b)(3)(ii)
  - test: power-density
    for: sum
    when: is_portable and f > 6000 and not has_density
    message: >-
      The total exposure ratio does not show compliance. Measure the power density of this transmitter
      to replace its estimate.
    cite: 47 CFR 1.1307(b)(3)(ii)
  - test: fields
    for: sum
    when: is_near_coil and is_mobile and not has_fields and not may_be_charger
    message: Measure both E and H of the coil, to replace its upper bound in the total exposure ratio.
    cite: 47 CFR 1.1310
  - test: inquiry
    for: sum
    when: may_be_charger
    message: >-
      With simultaneous transmission the fields are not under half their limits. Send the FCC a KDB
      inquiry.
    cite: KDB 680106 D01 v04
  - test: sar-peak-separation
    for: measured-sum
    when: is_portable and has_sar_1g
    message: >-
      Show that the SAR to peak location separation ratio (SPLSR) is at most 0.04. Otherwise make a
      volume scan.
    cite: KDB 447498 D01 v06, 4.3.2
  - test: fields
    for: measured-sum
    when: not is_portable
    message: Measure the fields with all sources transmitting simultaneously.
    cite: 47 CFR 1.1310
