"""JSON Schemas for the files that rfcomply reads and writes."""
