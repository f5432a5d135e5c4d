"""Histories of repaired assets from a table."""
