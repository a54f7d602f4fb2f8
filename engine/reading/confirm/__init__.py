"""Stage 4 of reading chooses, among possible readings, the one that gives the reported results."""
