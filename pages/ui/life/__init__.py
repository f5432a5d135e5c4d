"""The parts of the pages that analyse life data."""
