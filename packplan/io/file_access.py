"""Gives a new file the access rights of the one that it is to replace. On a shared drive, colleagues depend on them."""

import ctypes
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "win32":
    _FILE_OBJECT, _LIST, _INHERITING, _PROTECTED = 1, 0x4, 0x2000_0000, 0x8000_0000
    _IS_PROTECTED = 0x1000

    def _copy_access_list(old: Path, new: Path) -> None:
        # ReplaceFile would keep the list too, but it can fail halfway and leave no file under the name.
        security, access_list, descriptor = ctypes.WinDLL("advapi32"), ctypes.c_void_p(), ctypes.c_void_p()
        if error := security.GetNamedSecurityInfoW(
            str(old), _FILE_OBJECT, _LIST, None, None, ctypes.byref(access_list), None, ctypes.byref(descriptor)
        ):
            raise ctypes.WinError(error)
        try:
            flags, revision = ctypes.c_ushort(), ctypes.c_ulong()
            security.GetSecurityDescriptorControl(descriptor, ctypes.byref(flags), ctypes.byref(revision))
            what = ctypes.c_ulong(_LIST | (_PROTECTED if flags.value & _IS_PROTECTED else _INHERITING))
            if access_list:  # setting no list would open the file to everyone
                security.SetNamedSecurityInfoW(str(new), _FILE_OBJECT, what, None, None, access_list, None)
        finally:
            ctypes.WinDLL("kernel32").LocalFree(descriptor)

else:
    _ATTRIBUTE = "system.posix_acl_access"

    def _copy_access_list(old: Path, new: Path) -> None:
        with suppress(OSError):
            os.chown(new, -1, old.stat().st_gid)
        if sys.platform == "linux":
            os.setxattr(new, _ATTRIBUTE, os.getxattr(old, _ATTRIBUTE))


def copy_access(old: Path, new: Path) -> None:
    """As far as it goes: there may be no old file, and some drives keep no rights."""
    for copy in (shutil.copymode, _copy_access_list):
        with suppress(OSError):
            copy(old, new)
