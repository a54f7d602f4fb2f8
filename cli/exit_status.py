"""The exit statuses of the command, which scripts depend on."""

BAD_INPUT = 2
EXIT_CODES = {"pass": 0, "fail": 1, "error": BAD_INPUT, "inconclusive": 3}


class Finished(SystemExit):
    """The end of a command that has reached its answer."""
