"""Moved to `packplan.held_files`."""

from packplan.held_files import patiently

__all__ = ["patiently"]
