"""Steps, reasons, curves and the distance for the manual."""
