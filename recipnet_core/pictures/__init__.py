"""Drawings of networks, and the style that every figure shares."""
