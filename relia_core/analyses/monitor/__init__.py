"""Which stress is out of control, and since when."""
