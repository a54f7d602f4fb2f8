"""Finds, links, pins and chooses rule files."""
