"""The entry point. It turns every error into a message and exit status 2."""

import gc
import os
import sys
import traceback
from contextlib import suppress

from .exit_status import BAD_INPUT, Finished


def start() -> None:
    """Run the command line as a process of its own."""
    # Imports make many objects and no garbage; collecting among them costs a tenth of a run.
    gc.set_threshold(200_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start threads that stay idle
    try:
        run()
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException:
        traceback.print_exc()
        sys.exit(BAD_INPUT)
    finally:
        gc.freeze()  # Spares the collection that Python makes as it exits


def run(arguments: list[str] | None = None) -> None:
    """Run one command, and exit with its status.

    An internal error exits with 2, because Python's status for a crash, 1, would mean a verdict.
    """
    try:
        _run_app(arguments)
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # A panic in a compiled library is no Exception
        if os.environ.get("RFCOMPLY_DEBUG"):
            raise
        with suppress(OSError):
            _print_internal_error(error)
        sys.exit(BAD_INPUT)


def _print_internal_error(error: BaseException) -> None:
    print(f"rfcomply stopped because of an internal error: {error!a}", file=sys.stderr)
    advice = "Set RFCOMPLY_DEBUG=1 to see where."
    if isinstance(error, ImportError):
        advice += " Install it again."
    print(advice, file=sys.stderr)


def _run_app(arguments: list[str] | None) -> None:
    from ..engine.base.errors import InputError
    from .app import app

    try:
        app(arguments, prog_name="rfcomply")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(BAD_INPUT)
    except SystemExit as stop:
        # typer gives 1 for an early end of any file, or a broken pipe.
        is_accident = stop.code == 1 and not isinstance(stop, Finished)
        sys.exit(BAD_INPUT if is_accident else stop.code)
