"""The Overview page: the plan as a whole, for the morning meeting."""
