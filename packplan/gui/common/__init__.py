"""Widgets, dialogs, theme, language and settings that the whole window uses."""
