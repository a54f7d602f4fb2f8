"""Reads device files, tables and reports, and makes devices of them."""
