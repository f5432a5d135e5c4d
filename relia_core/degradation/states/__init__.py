"""Stress as states, such as in control or hot."""
