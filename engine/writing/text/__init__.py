"""Writes results as terminal text, Markdown and CSV. It computes nothing."""
