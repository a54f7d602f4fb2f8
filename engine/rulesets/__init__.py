"""Rule files: finding, checking and linking them into rulesets."""
