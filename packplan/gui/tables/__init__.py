"""The table editors."""
