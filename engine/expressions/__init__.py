"""The expression language of rule files."""
