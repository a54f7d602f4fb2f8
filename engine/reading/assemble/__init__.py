"""Stage 3 of reading: puts transmitters, radios and groups together from what was recognised."""
