"""Named arrays to the bytes of a sealed HDF5 file, and back.

HDF5 works in memory here, so it takes no file locks, which network drives often refuse.
"""

from collections.abc import Mapping
from functools import cache
from io import BytesIO

import h5py
import numpy as np

from engine.formats.schedule_file.records import Datasets
from engine.formats.schedule_file.seal import BLANK_SEAL, has_seal, is_intact, sealed

FORMAT = "reservedesk-schedule"
FORMAT_VERSION = 1

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_TIME_UNITS = "seconds since 1970-01-01 00:00:00 UTC"
_UNITS_BY_ENDING = {
    "_mw": "MW",
    "_mw_per_h": "MW/h",
    "_mva": "MVA",
    "_rad": "rad",
    "_pu": "per unit",
    "_hours": "h",
    "price": "currency/(MW h)",
    "curve_cost": "currency/h",
    "cost": "currency",
    "secure": "1",
}
_COMPRESS_FROM_BYTES = 4096
_CHUNK_BYTES = 1_000_000
_MAX_UNPACKED_BYTES = 16_000_000_000

_REMEDY = "Use another copy, or plan the day again."
_FOREIGN = "this is not a Reserve Desk schedule: {}. Choose a file that was saved after planning a day."


class UnreadableError(Exception):
    """Why a file is refused, in words for its user."""


def write_container(datasets: Datasets, scales: Mapping[str, tuple[str, ...]], program_version: str) -> bytes:
    """`scales` names, for some datasets, the dataset that labels each axis."""
    buffer = BytesIO()
    with h5py.File(buffer, "w", libver=("v108", "v108")) as file:
        file["checksum"] = np.bytes_(BLANK_SEAL)
        file.attrs.update(format=FORMAT, format_version=FORMAT_VERSION, program_version=program_version)
        group_at = cache(file.require_group)  # finding a group anew for each dataset is slow
        for path, values in datasets.items():
            group, _, name = path.rpartition("/")
            _write_dataset(group_at(group or "/"), name, values)
        for scale in sorted({scale for axes in scales.values() for scale in axes}):
            file[scale].make_scale(scale)
        for name, axes in scales.items():
            for axis, scale in zip(file[name].dims, axes, strict=True):
                axis.attach_scale(file[scale])
                axis.label = scale
    return sealed(buffer.getvalue())


def read_container(image: bytes) -> tuple[Datasets, str]:
    """Every dataset, and the version of the program that wrote them."""
    with _open(image) as file:
        _check_origin(file, image)
        found = _own_datasets(file)
        if sum(dataset.nbytes for dataset in found.values()) > _MAX_UNPACKED_BYTES:
            raise UnreadableError(f"this schedule unpacks to more than {_MAX_UNPACKED_BYTES / 1e9:.0f} GB.")
        datasets = {name: _read_dataset(dataset) for name, dataset in found.items()}
        return datasets, str(file.attrs["program_version"])


def _write_dataset(group: h5py.Group, name: str, values: np.ndarray) -> None:
    units = next((units for ending, units in _UNITS_BY_ENDING.items() if name.endswith(ending)), None)
    if values.dtype.kind == "M":
        values, units = values.astype("datetime64[s]").astype(np.int64), _TIME_UNITS
    elif values.dtype.kind == "U":
        encoded = np.array([text.encode(errors="surrogatepass") for text in values.ravel().tolist()], "S")
        values = encoded.reshape(values.shape).view(h5py.string_dtype(length=encoded.itemsize))
    if values.nbytes < _COMPRESS_FROM_BYTES:
        dataset = group.create_dataset(name, data=values)
    else:
        # Whole rows stay together and unshuffled, because most distribution vectors repeat the one before.
        rows = min(len(values), max(1, _CHUNK_BYTES * len(values) // values.nbytes)) if values.ndim else 0
        layout = {"chunks": (rows, *values.shape[1:]), "compression": 1} if rows else {}
        dataset = group.create_dataset(name, data=values, **layout)
    if units:
        dataset.attrs["units"] = units


def _read_dataset(dataset: h5py.Dataset) -> np.ndarray:
    values = dataset[...]
    if values.dtype.kind == "S":
        texts = [text.decode(errors="surrogatepass") for text in values.ravel().tolist()]
        return np.array(texts, str).reshape(values.shape)
    if values.dtype.kind == "i" and dataset.attrs.get("units") == _TIME_UNITS:
        return values.astype("datetime64[s]")
    return values


def _open(image: bytes) -> h5py.File:
    if not image:
        raise UnreadableError(f"the file is empty. {_REMEDY}")
    if not (image.startswith(_SIGNATURE) or has_seal(image)):
        raise UnreadableError(_FOREIGN.format("it is not an HDF5 file"))
    try:
        return h5py.File(BytesIO(image), "r")
    except (OSError, OverflowError, ValueError) as error:
        fault = "truncated: its end is missing" if "truncated" in str(error) else "truncated or damaged"
        raise UnreadableError(f"the file is {fault}. {_REMEDY}") from error


def _check_origin(file: h5py.File, image: bytes) -> None:
    try:
        version = file.attrs.get("format_version")
        # Text lies in a part of the file that HDF5 does not guard, so it is read only where it must be.
        ours = has_seal(image) or str(file.attrs.get("format")) == FORMAT
    except (KeyError, OSError, RuntimeError, TypeError) as error:
        raise UnreadableError(f"the file is damaged. {_REMEDY}") from error
    if not ours:
        raise UnreadableError(_FOREIGN.format("it is an HDF5 file of another format"))
    if isinstance(version, np.number) and version > FORMAT_VERSION:
        raise UnreadableError(
            f"this schedule has format version {version}, which is newer than the {FORMAT_VERSION} "
            "that this program reads. Update Reserve Desk to open it."
        )
    if not is_intact(image):
        raise UnreadableError(
            f"the file was altered or damaged after it was saved: its checksum does not match. {_REMEDY}"
        )


def _own_datasets(file: h5py.File) -> dict[str, h5py.Dataset]:
    """The file's datasets, provided that none of them lies in another file."""
    links: dict[str, object] = {}
    file.visititems_links(links.__setitem__)
    found = {}
    for name, link in links.items():
        item = file[name] if isinstance(link, h5py.HardLink) else None
        if item is None or (isinstance(item, h5py.Dataset) and (item.external or item.is_virtual)):
            raise UnreadableError(f"{name!r} is an external link, and a schedule must be complete. {_REMEDY}")
        if isinstance(item, h5py.Dataset):
            found[name] = item
    return found
