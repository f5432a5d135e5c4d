"""What cells and headers hold: numbers, dates, units and words."""
