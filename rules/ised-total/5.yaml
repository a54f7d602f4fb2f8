format: 1
id: ised-total
version: "5"
revision: 1
title: Canada's exemptions and reference levels together
cite: RSS-102 Issue 5
evidence: secondary
effective: {from: 2015-03-19, accepted_until: 2024-12-14}
covers: A device with a source within 20 cm and another beyond, each by its own method.
leaves_out:
  - What ised-exemption leaves out.
uses: [ised-exemption@5, ised-mpe@5]

inputs:
  d: distance in mm

routes:
  - eirp
  - sar-grid
  - 6-30-ghz
  - id: far-field
    extends: far-field
    when:
      - {test: d >= 200, otherwise: the reference levels apply from 20 cm}
  - measured-sar
  - low-frequency-fields
  - measured-fields

simultaneous:
  - id: total
    extends: total
    evidence: unconfirmed
    sums:
      - terms:
          eirp: eirp_term if passed else none
          sar-grid: grid_share * ratio if passed and not given(scaled_sar) else none
          6-30-ghz: 0.1 * ratio if passed else none
          far-field: ratio
          measured-sar: ratio
          measured-fields: ratio
          low-frequency-fields: low_frequency_term
    passes: ratio <= 1
  - measured-sum
  - measured-sar-sum

examples:
  # 4 W at 1 m is 0.3183 W/m2 against 5.424, and the near source brings a quarter of 2 / 4.
  - given:
      transmitters:
        - {frequency: 2450 MHz, power: 2 mW, gain: 0 dBi, distance: 5 mm}
        - {frequency: 2450 MHz, eirp: 4 W, distance: 1 m}
    expect: {route: total, ratio: 0.1837}
