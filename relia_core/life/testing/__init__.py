"""Life tests with few or no failures: their analysis and their planning."""
