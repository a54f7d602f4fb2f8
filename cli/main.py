"""The entry point. It turns every error into a message and exit status 2."""

import gc
import os
import sys


def start() -> None:
    # Imports make many objects and no garbage; collecting among them costs a tenth of a run.
    gc.set_threshold(200_000)
    try:
        run()
    finally:
        gc.freeze()


def run(arguments: list[str] | None = None) -> None:
    from ..engine.base.errors import InputError
    from .app import app
    from .output import BAD_INPUT, tell

    try:
        app(arguments, prog_name="rfcomply")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except Exception as error:
        # Python's own status for a crash is 1, which here would mean a verdict.
        if os.environ.get("RFCOMPLY_DEBUG"):
            raise
        tell(f"rfcomply stopped on a fault of its own: {error!r}")
        tell("Set RFCOMPLY_DEBUG=1 to see where.")
        sys.exit(BAD_INPUT)
