"""Life data: the distributions, their fits, bounds and checks."""
