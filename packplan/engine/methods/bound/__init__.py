"""A proved lower bound on setup."""
