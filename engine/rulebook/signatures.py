"""Signs a lock and checks its signature, through OpenSSH's ssh-keygen."""

import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal, NamedTuple

from ..base.documents import MAX_FILE_BYTES
from ..base.errors import InputError, Problem
from ..base.files import decode, file_error, read_bytes, write_atomically

NAMESPACE = "rfcomply"
_TOO_OLD = ("unknown option", "illegal option", "Unsupported operation")
_HOW_TO_GET = (
    "install OpenSSH 8.2 or later: 'apt install openssh-client' on Debian, or the optional feature "
    "'OpenSSH Client' on Windows; macOS and Git for Windows include it"
)


class Signature(NamedTuple):
    """The result of checking a lock's signature. Only a good one has a signer."""

    state: Literal["good", "missing", "foreign", "stale", "damaged"]
    message: str
    signer: str | None = None


def signature_path(lock: Path) -> Path:
    return lock.with_name(f"{lock.name}.sig")


def _keygen(
    *arguments: str | Path, data: bytes | None = None
) -> subprocess.CompletedProcess[bytes]:
    program = shutil.which("ssh-keygen")
    if program is None:
        raise InputError(Problem("signatures need ssh-keygen, which is not process", _HOW_TO_GET))
    process = subprocess.run([program, "-Y", *map(str, arguments)], input=data, capture_output=True)
    if any(words.encode() in process.stderr for words in _TOO_OLD):
        raise InputError(Problem("this ssh-keygen is too old for signatures", _HOW_TO_GET))
    return process


def write_signature(lock: Path, key: Path) -> Path:
    """Sign a lock with an SSH key, and return the path of the signature."""
    # A copy is signed, so that standard input stays free for a passphrase.
    with TemporaryDirectory() as scratch:
        copy = Path(shutil.copy(lock, scratch))
        process = _keygen("sign", "-f", key.absolute(), "-n", NAMESPACE, copy)
        if process.returncode or not signature_path(copy).is_file():
            errors = process.stderr.decode(errors="replace").strip().splitlines()
            cause = errors[-1] if errors else "no cause"
            remedy = "give your private SSH key, or the public one of a key in your agent"
            raise file_error(key, f"cannot sign: {cause}", remedy)
        write_atomically(signature_path(lock), signature_path(copy).read_bytes())
    return signature_path(lock)


def _principals(lines: list[str], scratch: Path, signature: Path) -> list[str]:
    """Return every name for the signature's key. ssh-keygen stops at the first line that has it."""
    names: list[str] = []
    scratch.write_bytes("\n".join([*lines, ""]).encode())
    process = _keygen("find-principals", "-f", scratch, "-s", signature)
    if process.returncode:
        return names
    if len(lines) == 1:
        return process.stdout.decode(errors="replace").splitlines()
    middle = len(lines) // 2
    for half in (lines[:middle], lines[middle:]):
        names += _principals(half, scratch, signature)
    return names


def check_signature(lock: Path, signers: Path) -> Signature:
    allowed, _ = decode(read_bytes(signers, MAX_FILE_BYTES), str(signers))
    path = signature_path(lock).absolute()
    if not path.is_file():
        return Signature("missing", f"{lock.name} is not signed")
    content = read_bytes(lock, MAX_FILE_BYTES)

    def succeeds(*arguments: str | Path) -> bool:
        return _keygen(*arguments, "-n", NAMESPACE, "-s", path, data=content).returncode == 0

    with TemporaryDirectory() as scratch:
        # ssh-keygen reads neither a byte-order mark nor UTF-16, which Windows shells write.
        listed = Path(scratch, "signers")
        names = _principals(allowed.splitlines(), listed, path)
        listed.write_bytes("\n".join([*allowed.splitlines(), ""]).encode())
        for name in names:
            if succeeds("verify", "-f", listed, "-I", name):
                return Signature("good", f"signed by {name}", name)
    if succeeds("check-novalidate"):
        return Signature(
            "foreign", f"made by a key that {signers.name} does not allow for {NAMESPACE}"
        )
    if names:
        return Signature("stale", f"{names[0]} signed something other than today's {lock.name}")
    return Signature("damaged", f"unreadable, or made by a foreign key for another {lock.name}")
