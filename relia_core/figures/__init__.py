"""Each figure is described once, then drawn by Plotly on screen and by matplotlib in files."""
