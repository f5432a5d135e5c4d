"""The likelihood, and the solvers that maximise it or draw a line through the points."""
