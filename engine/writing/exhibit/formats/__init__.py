"""Renders the document model in each format. These modules know neither rules nor results."""
