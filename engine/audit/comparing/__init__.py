"""Compares two sets of rules, the old side and the new, by what they give at the same points.

Two files may state one limit in other units or bands, so equal text is not the test. Instead:

1. The parts of the two sides are paired by name: files, tiers, quantities and routes.
2. Points are chosen at which a pair could differ: on and between band edges, the points of a grid,
   sample transmitters, or the user's devices.
3. Both sides are evaluated at those points, and each difference is described.

A change that is missed would be a false pass, and no set of points is complete. So an edited
formula is a difference unless it is shown to be equivalent. Parts that have no value, such as
citations, are compared as text.

Shared steps:
    sides            loads a side from a name, a file or a folder
    pairing          pairs the files, tiers and named parts of the two sides
    changes          defines `Change`, and puts two texts or two arrays of values into words
    equivalence      tells whether an edited formula is only another way to write the old one

One module for each kind of part:
    limits           tables, grids and governing limits, at their edges and between them
    formulas         all other formulas, for sample transmitters
    verdict_changes  results, for the user's devices
    descriptions     device keys and lists, as text
    rulesets         goes through all the parts of two rulesets

One module for each command: `diff`, `history` and `impact`.
"""
