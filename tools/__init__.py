"""Scripts for people who work on PackPlan."""
