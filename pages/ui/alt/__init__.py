"""The parts of the accelerated-test page."""
