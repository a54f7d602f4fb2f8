"""The command `rfcomply serve`, which runs the web page on this computer."""

from typing import Annotated

from typer import Option

from . import options
from .output import emit, print_note


def command(
    port: Annotated[
        int | None,
        Option(
            metavar="N",
            min=0,
            max=65535,
            help="Default: 8765, or a free port if that one is in use.",
        ),
    ] = None,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
    rules: options.RuleFolders = None,
) -> None:
    """Open the page in your browser. Only this computer can connect, and nothing is stored."""
    import webbrowser

    from ..web.server import listen

    server, address = listen(port, rules or ())
    emit(f"{address}\n")
    print_note("rfcomply is at that address. Press Ctrl-C to stop it.")
    if not no_browser:
        webbrowser.open(address)
    server.run()
