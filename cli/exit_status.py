"""The exit statuses of the command, which scripts depend on."""

BAD_INPUT = 2
EXIT_CODES = {"pass": 0, "fail": 1, "error": BAD_INPUT, "inconclusive": 3}


class Finished(SystemExit):
    """Raised when a command has its answer, to tell its status 1 from that of an accident."""
