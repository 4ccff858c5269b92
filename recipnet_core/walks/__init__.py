"""Walks and measures: matrices, trapping, simulation and reciprocity."""
