"""Writes the proof: a ruleset or a market as a document that a lab checks and signs."""
