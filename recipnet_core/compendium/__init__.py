"""The compendium: what runs the notebooks, and what they use to check, derive and draw."""
