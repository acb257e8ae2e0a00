"""Optimise: annealing within a stage, and reinsertion of lots across stages."""
