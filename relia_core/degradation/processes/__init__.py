"""The gamma and Wiener processes: all units alike, with a wear rate for each state."""
