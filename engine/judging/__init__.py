"""Columns in, verdicts out. It writes no sentence."""
