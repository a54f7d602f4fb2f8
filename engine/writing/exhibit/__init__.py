"""The exhibit: one document model, built from a result, and a thin writer for each format."""
