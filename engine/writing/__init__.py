"""Writes results for people and for files. It computes nothing."""
