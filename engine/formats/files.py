"""Reading a user's file whole, and replacing one without ever leaving it half written."""

import codecs
import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from engine.errors import InputError, Problem
from engine.limits import MAX_FILE_BYTES

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FALLBACK_ENCODING = "cp1252"


def read_bytes(path: Path | str) -> bytes:
    """The whole file, or an InputError if it is missing, unreadable or past the size limit."""
    path = Path(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            reason = "this is a folder or a device; choose a file"
        elif status.st_size > MAX_FILE_BYTES:
            reason = (
                f"the file has {status.st_size / 1e6:,.0f} MB and the limit is "
                f"{MAX_FILE_BYTES / 1e6:,.0f} MB; keep only the part that is needed"
            )
        else:
            return path.read_bytes()
    except FileNotFoundError:
        reason = "there is no such file; check its name and folder"
    except OSError as error:
        reason = f"the file cannot be read: {error.strerror}"
    except ValueError:
        reason = "this is not a valid file name"
    raise InputError(Problem(reason, str(path)))


def read_text(path: Path | str, encoding: str | None = None) -> str:
    """The file's text, with `\\n` for every kind of line end."""
    return decode(read_bytes(path), str(path), encoding)[0]


def decode(data: bytes, file: str, encoding: str | None = None) -> tuple[str, bool]:
    """The text, and whether its code page had to be assumed because the bytes are not Unicode."""
    encoding = _marked_encoding(data) or encoding
    assumed = False
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        message = f"{encoding!r} is not a known encoding; use a name such as cp1250 or shift_jis"
        raise InputError(Problem(message, file)) from None
    except ValueError:
        if encoding:
            message = f"the file is not valid {encoding} text; it is in another encoding, or it is damaged"
            raise InputError(Problem(message, file)) from None
        text, assumed = _in_fallback_encoding(data), True
    # DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError(Problem("this is not a text file, or it is damaged", file))
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), assumed


def _in_fallback_encoding(data: bytes) -> str:
    """A UTF-8 file into which a few letters of another were pasted keeps its own letters."""
    mixed = data.decode("utf-8", "surrogateescape")
    strays = len(data) - len(mixed.encode("utf-8", "ignore"))
    if len(data) - len(mixed) <= strays:
        return data.decode(_FALLBACK_ENCODING, "replace")
    return mixed.translate(
        {0xDC00 + n: bytes([n]).decode(_FALLBACK_ENCODING, "replace") for n in range(128, 256)}
    )


def _marked_encoding(data: bytes) -> str | None:
    """What a byte-order mark says, or the zero bytes that give away UTF-16 without one."""
    for mark, encoding in (*_BYTE_ORDER_MARKS, (codecs.BOM_UTF8, "utf-8")):
        if data.startswith(mark):
            return encoding
    even, odd = data[:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


@contextmanager
def replace_file(path: Path | str) -> Iterator[Path]:
    """A path to write beside `path`, which takes its place only if the block ends without error."""
    target = Path(path).resolve()
    temporary = target.with_name(f".{target.stem[:80]}.{secrets.token_hex(4)}.part{target.suffix}")
    try:
        try:
            temporary.touch(exist_ok=False)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())
        with suppress(OSError):  # there may be no earlier file, and network drives may keep no modes
            shutil.copymode(target, temporary)
        temporary.replace(target)
        _sync_folder(target.parent)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _sync_folder(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
