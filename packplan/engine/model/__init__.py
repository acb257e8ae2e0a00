"""What a plant and a plan are, and which plan is better."""
