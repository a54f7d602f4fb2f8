format: 1
id: ised-mpe
version: "6"
revision: 3
revisions:
  2: "Takes up the corrections in the files that it uses."
  3: "Takes up the corrections in the files that it uses."
title: Canada's reference levels
cite: RSS-102 Issue 6
cited_as: [Safety Code 6]
# That Issue 6 keeps Issue 5's levels from 10 MHz up was not seen in any source.
evidence: unconfirmed
effective: {from: 2023-12-15, evidence: secondary}
summary: Taken to keep the levels of Issue 5.
covers: Sources from 20 cm, from 3 kHz to 300 GHz; up to 10 MHz by measurement alone.
leaves_out:
  - Its own levels below 10 MHz, which are said to be lower, and its exemption for small coils.
sources:
  - https://verkotan.com/2024/spr-002-is-changing-to-rss-102-ns-meas/
uses: [ised-mpe@5]

exhibit:
  # What is taken over from the earlier issue is filed under this one.
  cites: {RSS-102 Issue 5: RSS-102 Issue 6}

examples:
  - given: {frequency: 2402 MHz, eirp: 1 W, distance: 1 m}
    expect: {limit: 0.54 mW/cm2, verdict: pass, cautions: [unconfirmed]}
    source: The level is unconfirmed for this issue, so this checks only its copying.
