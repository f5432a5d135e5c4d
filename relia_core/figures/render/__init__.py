"""Draw a figure with Plotly on the screen, and with matplotlib in files."""
