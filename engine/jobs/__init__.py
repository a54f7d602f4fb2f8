"""Evaluates, reviews and solves devices: first the rules, then the device, then the verdict."""
