"""The open project, and the work that is done for it in the background."""
