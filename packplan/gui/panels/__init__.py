"""The pages of the side panel, and the strip of figures."""
