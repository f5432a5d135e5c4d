"""The yardstick for the dashboard's speed: one slider and one chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.title("Trivial")
beta = st.slider("β", 0.5, 5.0, 2.0)
age = np.linspace(0, 3, 200)
st.plotly_chart(go.Figure(go.Scatter(x=age, y=np.exp(-(age**beta)))), key="chart")
