"""The panel in which the user checks and corrects how a file is read."""
