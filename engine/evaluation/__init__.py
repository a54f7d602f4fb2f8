"""The one evaluator: columns and a ruleset in, verdicts out."""
