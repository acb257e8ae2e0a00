"""A file is wholly old or wholly new, also while other programs hold it."""

import os
import struct
import sys
import time
from pathlib import Path

import pytest

from packplan.io.write.safe_write import UNREADABLE, SaveError, digest, replacing, require_writable

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows bars a file that is open")


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "派工單.xlsx").write_text("old")
    return path


def write(path):
    with replacing(path) as temporary:
        temporary.write_text("new")


def contents(path):
    return {each.name: each.read_text() for each in path.parent.iterdir()}


@pytest.mark.parametrize(("owner", "call"), [(os, "replace"), (Path, "open")])
def test_a_file_that_is_held_for_a_moment_is_waited_for(owner, call, path, hold):
    with replacing(path) as temporary:
        temporary.write_text("new")
        hold(owner, call, times=3)
    assert contents(path) == {path.name: "new"}


def test_a_held_temporary_file_is_not_left_behind(path, hold):
    hold(Path, "unlink", times=3)
    require_writable(path)
    assert contents(path) == {path.name: "old"}


def test_a_workbook_that_is_open_in_excel_is_found_before_writing(path, hold):
    hold(Path, "open", only=path)
    with pytest.raises(SaveError, match="open in Excel"):
        require_writable(path)


@on_windows
def test_a_file_that_is_really_open_is_found_before_writing(path, no_pauses):
    with path.open("rb"), pytest.raises(SaveError, match="open in Excel"):
        require_writable(path)
    write(path)
    assert contents(path) == {path.name: "new"}


def test_a_read_only_file_is_called_so(path, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write to any file
    with pytest.raises(SaveError, match="It is read-only"):
        write(path)
    assert contents(path) == {path.name: "old"}


def test_a_read_only_folder_is_called_so(path, hold):
    hold(Path, "touch")
    hold(Path, "open", only=path)
    with pytest.raises(SaveError, match="folder is read-only"):
        write(path)


def test_what_a_killed_write_left_is_removed_and_nothing_else(path):
    old = ["~0123abcd.tmp.packplan", "~$派工單.xlsx", "~WRL0001.tmp", "~0123abcd.tmp", "notes.tmp.xlsx"]
    for name in old:
        path.with_name(name).touch()
        os.utime(path.with_name(name), (time.time() - 3600,) * 2)
    with replacing(path.with_name("other.xlsx")) as under_way:
        write(path)
        assert contents(path).keys() == {path.name, under_way.name, *old[1:]}


def test_a_folder_is_not_replaced(path):
    with pytest.raises(SaveError, match="a folder, not a file"):
        require_writable(path.parent)


def test_a_held_file_does_not_count_as_absent(path, hold):
    free = digest(path)
    hold(Path, "open", times=3)
    assert digest(path) == free
    hold(Path, "open")
    assert digest(path) == UNREADABLE


def test_only_an_absent_file_has_no_digest(path):
    assert digest(path.with_name("absent")) is None


@pytest.mark.skipif(sys.platform != "linux", reason="Linux's form of access list")
def test_the_access_list_is_kept(path):
    nobody = 0xFFFFFFFF
    owner, colleague, group, mask, others = (
        (1, 6, nobody),
        (2, 6, 1234),
        (4, 0, nobody),
        (16, 6, nobody),
        (32, 0, nobody),
    )
    entries = (owner, colleague, group, mask, others)
    rights = struct.pack("<I", 2) + b"".join(struct.pack("<HHI", *entry) for entry in entries)
    try:
        os.setxattr(path, "system.posix_acl_access", rights)
    except OSError:
        pytest.skip("this drive keeps no access lists")
    write(path)
    assert (path.read_text(), os.getxattr(path, "system.posix_acl_access")) == ("new", rights)


@on_windows
def test_the_access_list_is_kept_on_windows(path):
    import ctypes

    security, access_list = ctypes.WinDLL("advapi32"), 4

    def rights():
        descriptor, size, text = ctypes.create_string_buffer(4096), ctypes.c_ulong(), ctypes.c_wchar_p()
        assert security.GetFileSecurityW(str(path), access_list, descriptor, len(descriptor), ctypes.byref(size))
        describe = security.ConvertSecurityDescriptorToStringSecurityDescriptorW
        assert describe(descriptor, 1, access_list, ctypes.byref(text), None)
        return text.value[text.value.index("(") :]

    usual, for_everyone = rights(), ctypes.c_void_p()
    build = security.ConvertStringSecurityDescriptorToSecurityDescriptorW
    assert build("D:P(A;;FA;;;WD)", 1, ctypes.byref(for_everyone), None)
    assert security.SetFileSecurityW(str(path), access_list, for_everyone)
    shared = rights()
    write(path)
    assert rights() == shared != usual
