"""The command `rfcomply rules sign`, which signs the lock of a folder of rule files."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options
from ..output import print_note


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="A locked folder of rule files.")],
    key: Annotated[Path, Option("--key", metavar="KEY", help="Your SSH key, as for git.")],
    rules: options.RuleFolders = None,
) -> None:
    """Sign a folder's lock with ssh-keygen, into DIR/rules.lock.sig."""
    from ...engine.audit.locking import sign

    signature_path = sign(folder, key, rules or ())
    print_note(f"Wrote {signature_path}.")
