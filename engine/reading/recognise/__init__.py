"""Stage 2 of reading finds what each header, cell, line and equation states."""
