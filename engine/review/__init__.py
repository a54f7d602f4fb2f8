"""Recomputes the figures that an exhibit printed."""
