"""Decisions from a life model: when to replace, what to stock, and whether repairs hold."""
