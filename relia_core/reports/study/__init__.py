"""The study file: all that a visitor has loaded, set and collected, in one download."""
