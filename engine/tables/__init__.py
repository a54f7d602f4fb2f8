"""Tables as labs keep them: CSV, TSV and XLSX."""
