"""Puts the pages together, and keeps other sites out."""

import os
from pathlib import Path

from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from ..engine.base.errors import InputError, printable
from ..engine.base.files import MEGABYTE
from ..engine.base.version import version
from ..engine.rulebook.locations import Folders
from . import device_views, report_views, rule_views

MAX_REQUEST_BYTES = 360 * MEGABYTE  # a document and a template; each reader has its own limit
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def make_app(rules: Folders, port: int) -> Flask:
    here = str(Path(__file__).parent)  # Flask cannot find a package that is installed in parts
    app = Flask(__name__, root_path=here, instance_path=here)
    app.config.update(
        RULES=rules,
        MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=8 * MEGABYTE,
        MAX_FORM_PARTS=10,
    )
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.finalize = lambda value: printable(value) if type(value) is str else value
    app.jinja_env.globals["version"] = version()
    app.register_blueprint(device_views.views)
    app.register_blueprint(report_views.views)
    app.register_blueprint(rule_views.views)
    hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    @app.before_request
    def refuse_other_sites() -> None:
        host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
        is_from_another_site = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        is_a_visit = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
        has_our_address = host in hosts and origin in (None, f"http://{host}")
        if not has_our_address or (is_from_another_site and not is_a_visit):
            abort(403, "This page answers only at its own address, and only to itself.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(Exception)
    def as_text(error: Exception) -> Response:
        if isinstance(error, InputError):
            text, status = str(error), 400
        elif isinstance(error, HTTPException):
            text, status = error.description or error.name, error.code or 500
        elif os.environ.get("RFCOMPLY_DEBUG"):
            raise error
        else:
            text, status = f"rfcomply stopped on an internal error: {error!a}", 500
        return Response(text.encode(errors="replace"), status, mimetype="text/plain")

    return app
