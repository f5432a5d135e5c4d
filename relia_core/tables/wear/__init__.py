"""Wear readings from a table."""
