def command() -> None:
    """Find the highest gain, the highest power or the safe distance."""
