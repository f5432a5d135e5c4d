"""The study that a visitor has open: its state, and saving and opening it."""
