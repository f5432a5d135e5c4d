"""Plotly charts that are redrawn in place.

st.plotly_chart builds a chart anew whenever it changes, which doubles the delay of a slider.
"""
