"""Questions about a timed plan. Nothing here changes one."""
