"""From a whole plant's work orders to where it hurts, and what to do about it."""
