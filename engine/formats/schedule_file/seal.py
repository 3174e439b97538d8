"""A SHA-256 checksum of a whole file, kept inside that file.

It is found and checked in the plain bytes, so the HDF5 library never reads the data of a damaged file.
"""

import hashlib
import re

_PREFIX = b"reservedesk-sha256:"
_DIGITS = 64
_SEAL = re.compile(_PREFIX + b"([0-9a-f]{%d})" % _DIGITS)

BLANK_SEAL = _PREFIX + b"0" * _DIGITS


def sealed(image: bytes) -> bytes:
    """The file with its checksum filled in."""
    start = image.index(_PREFIX) + len(_PREFIX)
    return b"".join((image[:start], _checksum(image, start), image[start + _DIGITS :]))


def has_seal(image: bytes) -> bool:
    return _SEAL.search(image) is not None


def is_intact(image: bytes) -> bool:
    seal = _SEAL.search(image)
    return seal is not None and seal[1] == _checksum(image, seal.start(1))


def _checksum(image: bytes, start: int) -> bytes:
    view = memoryview(image)
    digest = hashlib.sha256(view[:start])
    digest.update(view[start + _DIGITS :])
    return digest.hexdigest().encode()
