"""The entry point. It turns every error into a message and exit status 2."""

import gc
import os
import sys
import traceback
from contextlib import suppress

from .exit_status import BAD_INPUT, Finished


def start() -> None:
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
        gc.freeze()


def run(arguments: list[str] | None = None) -> None:
    """Python's own status for a crash is 1, which here would mean a verdict."""
    try:
        _run(arguments)
    except (SystemExit, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in a compiled library is no Exception
        if os.environ.get("RFCOMPLY_DEBUG"):
            raise
        with suppress(OSError):
            print(f"rfcomply stopped because of an internal error: {error!a}", file=sys.stderr)
            remedy = "Install it again." if isinstance(error, ImportError) else ""
            print(f"Set RFCOMPLY_DEBUG=1 to see where. {remedy}".strip(), file=sys.stderr)
        sys.exit(BAD_INPUT)


def _run(arguments: list[str] | None) -> None:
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
