"""Changes to a plan that exists: edits by hand, new data, and the passing of time."""
