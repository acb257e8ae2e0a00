"""Reads back the shift sheets that the floor has filled in, and advances the plan to what really happened."""
