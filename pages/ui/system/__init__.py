"""The parts of the system designer."""
