"""From a life model or a repair history to a decision."""
