"""Networks: the labelled weight matrix, and the construction of the paper."""
