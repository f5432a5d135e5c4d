"""The chart for real sensors, which learns from the baseline how each of them behaves."""
