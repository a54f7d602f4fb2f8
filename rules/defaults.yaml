# Used where neither a flag nor the device file chooses.
ruleset: fcc-mpe
tier: general
