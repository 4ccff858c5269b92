"""Solvers: arrays in, arrays out. They know nothing of labels or of the paper."""
