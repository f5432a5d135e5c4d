"""The parts of the remaining-life page."""
