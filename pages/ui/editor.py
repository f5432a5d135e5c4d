"""An editable table that survives a switch of tab or page."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st


def kept_editor(
    start: pd.DataFrame, key: str, config: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """The table as it now stands, without its empty rows."""
    # The editor holds changes to a base table, so the base may move on only once it is gone.
    if f"editor.{key}" not in st.session_state:
        st.session_state[f"base.{key}"] = st.session_state.get(f"edited.{key}", start)
    base = st.session_state[f"base.{key}"]
    edited = st.data_editor(
        base,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        column_config=config,
        key=f"editor.{key}",
    )
    st.session_state[f"edited.{key}"] = edited.reset_index(drop=True)
    return edited.dropna(how="all")
