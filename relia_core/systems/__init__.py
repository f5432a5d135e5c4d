"""Redundant groups of Weibull units, systems of them in series, and their design."""
