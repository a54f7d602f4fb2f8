"""Checks and runs the expressions of rule files."""
