"""Files to devices."""
