"""Comparisons of models, of groups and of failure modes."""
