"""Device files and tables, read into columns."""
