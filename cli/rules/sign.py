from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import options
from ..output import tell


def command(
    folder: Annotated[Path, Argument(metavar="DIR", help="A locked folder of rule files.")],
    key: Annotated[Path, Option("--key", metavar="KEY", help="Your SSH key, as for git.")],
    rules: options.RuleFolders = None,
) -> None:
    """Sign a folder's lock with ssh-keygen, into DIR/rules.lock.sig."""
    from ...engine.audit.locking import sign

    tell(f"Wrote {sign(folder, key, rules or ())}.")
