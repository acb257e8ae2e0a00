"""Readers of workbooks, order files and the clipboard."""
