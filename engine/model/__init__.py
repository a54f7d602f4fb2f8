"""Devices, rulesets and results as data, with their JSON forms and their hashes."""
