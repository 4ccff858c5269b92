"""Arrays in, arrays out: the linear algebra of absorbing Markov chains.

Start with `chain`, then `gth`, `solver` and `cascade`. docs/method.md has the tour.
"""
