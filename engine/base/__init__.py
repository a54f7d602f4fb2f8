"""What every layer uses: errors, files, YAML with places, units, and numbers in and out of text."""
