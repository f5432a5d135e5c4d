"""Work-order logs: their entries, their fleet, and the lives and repairs that follow from them."""
