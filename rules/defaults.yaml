# Used where neither a flag nor the device file chooses. The ruleset is for calls that take no market.
market: us
ruleset: fcc-mpe
tier: general
