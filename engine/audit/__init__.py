"""Checking, comparing, pinning and replaying rules."""
