"""Errors, files, YAML with places, units, quantities as typed, and figures."""
