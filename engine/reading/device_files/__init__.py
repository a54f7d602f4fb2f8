"""Reads and writes device files in YAML or JSON, which say exactly what they mean."""
