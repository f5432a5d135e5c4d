"""Stress logs from a table."""
