"""The local page: forms in, templates out. It computes nothing."""
