"""The tables as typed, and the checks that make a Plant of them."""
