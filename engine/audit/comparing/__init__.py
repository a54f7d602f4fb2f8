"""Compares two sets of rules by what they give for the same inputs."""
