from dataclasses import replace
from datetime import UTC, datetime

from hypothesis import given
from hypothesis import strategies as st

from engine.formats.instruction_log import Log, LogEntry, append_entry, read_log

ENTRY = LogEntry(datetime(2024, 3, 1, 18, 4, tzinfo=UTC), "Süd", "18:00", "Unit 2", True, "Unit 1\n−6 MW")


def test_a_log_that_does_not_exist_is_empty(tmp_path):
    assert read_log(tmp_path / "log.jsonl") == Log()


@given(st.lists(st.text(), max_size=3))
def test_any_text_comes_back_in_order(tmp_path_factory, texts):
    path = tmp_path_factory.mktemp("log") / "new folder" / "log.jsonl"
    entries = tuple(replace(ENTRY, instruction=text) for text in texts)
    for entry in entries:
        append_entry(path, entry)
    assert read_log(path) == Log(entries)


@given(st.integers(2, 100), st.sampled_from([b"", b"\0" * 40, b"\xff\xfe"]))
def test_a_crash_during_a_write_loses_only_that_entry(tmp_path_factory, cut, debris):
    path = tmp_path_factory.mktemp("log") / "log.jsonl"
    append_entry(path, ENTRY)
    append_entry(path, ENTRY)
    path.write_bytes(path.read_bytes()[:-cut] + debris)
    later = replace(ENTRY, covered=False)
    append_entry(path, later)
    assert read_log(path) == Log((ENTRY, later), damaged_lines=(2,))


def test_lines_that_are_not_entries_are_counted_and_an_editor_does_no_harm(tmp_path):
    path = tmp_path / "log.jsonl"
    append_entry(path, ENTRY)
    good = path.read_bytes().strip()
    spoiled = [b"[]", b"7", b"{}", good.replace(b"true", b'"no"'), good.replace(b"+00:00", b"")]
    path.write_bytes(b"\r\n".join([b"\xef\xbb\xbf" + good, b"", *spoiled, good]))
    assert read_log(path) == Log((ENTRY, ENTRY), damaged_lines=(3, 4, 5, 6, 7))
