"""Listens on loopback, and nowhere else."""

import logging
import os
import socket
from contextlib import suppress
from typing import Any

from waitress.server import create_server

from ..engine.base.errors import InputError, Problem
from ..engine.rulebook.catalog import Catalog
from ..engine.rulebook.locations import Folders
from .app import MAX_REQUEST_BYTES, make_app

LOOPBACK, USUAL_PORT = "127.0.0.1", 8765


def listen(port: int | None, rules: Folders) -> tuple[Any, str]:
    """Return a server that is ready to run, and its address."""
    Catalog(rules)  # refuses a broken folder now, and not on every page
    listener = _bound_socket(port)
    port = listener.getsockname()[1]
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    app = make_app(rules, port)
    server = create_server(
        app,
        sockets=[listener],
        threads=6,
        ident="rfcomply",
        max_request_body_size=MAX_REQUEST_BYTES,
    )
    return server, f"http://{LOOPBACK}:{port}/"


def _bound_socket(port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((LOOPBACK, USUAL_PORT))
    try:
        return socket.create_server((LOOPBACK, port or 0))
    except OSError as error:
        message = f"cannot listen on port {port}: {os.strerror(error.errno or 0)}"
        raise InputError(Problem(message, "give another --port, or leave it out")) from None
