"""Measured wear: its models, and the remaining life that follows."""
