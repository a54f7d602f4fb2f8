format: 1
id: ised-mpe
version: "6"
revision: 1
title: Canada's reference levels, as in Issue 5
cite: RSS-102 Issue 6
# That Issue 6 keeps Issue 5's levels from 10 MHz up was not seen in any source.
evidence: unconfirmed
effective: {from: 2023-12-15, evidence: secondary}
summary: Taken to keep the levels of Issue 5 from 10 MHz up.
covers: Sources beyond 20 cm from 10 MHz to 300 GHz, by calculation or measurement.
leaves_out:
  - Levels below 10 MHz and nerve stimulation; for portable devices use ised-exemption.
sources:
  - https://verkotan.com/2024/spr-002-is-changing-to-rss-102-ns-meas/
uses: [ised-mpe@5]

examples:
  - given: {frequency: 2402 MHz, eirp: 1 W, distance: 1 m}
    expect: {limit: 0.54 mW/cm2, verdict: pass, cautions: [unconfirmed]}
    source: The level is unconfirmed for this issue, so this checks only its copying.
