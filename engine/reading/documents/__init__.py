"""PDF and Word files, which give sheets to the table reader."""
