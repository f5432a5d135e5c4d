"""All that a user has loaded, set and collected, and the file that holds it."""
