"""Reading: from a file to a `Network`. pandas and NetworkX are loaded only when one is read."""
