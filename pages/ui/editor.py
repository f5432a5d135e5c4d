"""An editable table whose cells belong to the study."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import streamlit as st

from pages.ui.collecting import shown
from pages.ui.controls import setting
from pages.ui.study.state import Name, work
from relia_core.documents.content import as_rows


def kept_editor(
    name: Name, start: pd.DataFrame, config: Mapping[str, Any] | None = None
) -> pd.DataFrame:
    """The table as it now stands, without its empty rows."""
    study, key = work(), work().key(name)
    # The editor holds changes to a base table, so the base may move on only once it is gone.
    if key not in st.session_state:
        st.session_state[f"base of {key}"] = kept_table(name, start)
    base = st.session_state[f"base of {key}"]
    edited = st.data_editor(
        base, num_rows="dynamic", hide_index=True, placeholder="", column_config=config, key=key
    )
    if not edited.equals(start) or study.get(name) is not None:
        keep_table(name, edited)
    filled = edited.dropna(how="all")
    # A report gets the headers as they are shown, which hold the units.
    labels = {name: column["label"] or name for name, column in (config or {}).items()}
    used = filled.replace("", None).dropna(axis=1, how="all").rename(columns=labels)
    shown().inputs.append(as_rows(_columns(used)))
    return filled


def kept_table(name: Name, start: pd.DataFrame) -> pd.DataFrame:
    """The study's table, with the columns of ``start``; or else ``start`` itself."""
    numeric = start.select_dtypes("number").columns

    def fits(columns: Any) -> bool:
        return (
            isinstance(columns, dict)
            and set(columns) == set(start.columns)
            and len({len(cells) for cells in columns.values()}) == 1
            and not any(isinstance(cell, str) for column in numeric for cell in columns[column])
        )

    if (columns := setting(name, "The table", None, fits)) is None:
        return start
    table = pd.DataFrame({column: pd.Series(columns[column], dtype=object) for column in start})
    whole = start.select_dtypes("integer").columns
    kinds = dict.fromkeys(start, "string") | dict.fromkeys(numeric, "float64")
    return table.astype(kinds | {one: "Int64" for one in whole if _all_whole(columns[one])})


def keep_table(name: Name, table: pd.DataFrame) -> None:
    """Make this the study's table."""
    work().set(name, _columns(table))


def _columns(table: pd.DataFrame) -> dict[str, list[Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("list")


def _all_whole(cells: list[Any]) -> bool:
    return all(cell is None or (cell % 1 == 0 and abs(cell) < 2**53) for cell in cells)
