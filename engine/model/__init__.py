"""Devices, rulesets and results: data, with their JSON and hashes."""
