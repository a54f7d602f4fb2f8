"""Writes the exhibit: one document model is built from a result, and each format renders it."""
