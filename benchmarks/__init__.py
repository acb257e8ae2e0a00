"""Speed and plan quality. docs/benchmarks.md gives the commands and the figures."""
