import errno
import subprocess
import sys

import pytest

from engine.errors import InputError
from engine.formats import files
from engine.formats.files import read_text, replace_file


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_text_is_the_same_in_any_usual_encoding(tmp_path, encoding):
    (path := tmp_path / "a.txt").write_bytes("Süd €\r\nNord\r\r\nOst\rWest\x1a".encode(encoding))
    assert read_text(path) == "Süd €\nNord\nOst\nWest"


def test_what_cannot_be_read_is_an_input_error(tmp_path, monkeypatch):
    (path := tmp_path / "a.txt").write_bytes(b"S\xfcd")
    for name, encoding, cause in (
        (tmp_path / "none", None, "no such file"),
        (tmp_path, None, "folder"),
        (path, "utf-8", "not valid utf-8"),
        (path, "klingon", "not a known encoding"),
    ):
        with pytest.raises(InputError, match=cause):
            read_text(name, encoding)
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2)
    with pytest.raises(InputError, match="the limit is"):
        read_text(path)


def test_full_disk_leaves_the_earlier_file_and_nothing_else(tmp_path):
    (path := tmp_path / "day.csv").write_text("earlier")
    with pytest.raises(OSError, match="No space"), replace_file(path) as temporary:
        temporary.write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("earlier", [path])
    with replace_file(path) as temporary:
        temporary.write_text("later")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("later", [path])


def test_sudden_end_leaves_the_earlier_file(tmp_path, pytestconfig):
    (path := tmp_path / "day.csv").write_text("earlier")
    script = (
        "import os, sys\nfrom engine.formats.files import replace_file\n"
        "with replace_file(sys.argv[1]) as part:\n    part.write_text('half')\n    os._exit(9)"
    )
    ended = subprocess.run([sys.executable, "-c", script, path], cwd=pytestconfig.rootpath, check=False)
    assert (ended.returncode, path.read_text()) == (9, "earlier")
