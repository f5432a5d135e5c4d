"""Accelerated life tests: laws of life against stress, on top of the life models."""
