"""The kept studies on the home page: open, rename, copy or delete one."""

import streamlit as st

from pages.ui.keeping import is_shared, keeper, open_kept, switch_to
from pages.ui.navigation import page_for
from pages.ui.plain_text import escaped
from pages.ui.state import guarded, study
from relia_core.formatting import counted, short
from relia_core.study.keeper import Keeper, copy_kept
from relia_core.study.store import LONGEST_NAME, Kept, Store
from relia_core.study.study import Study

_RECENT = 4


def show_studies() -> None:
    """On a shared server, a visitor sees only the study whose address they have."""
    if (present := keeper()) is None:
        st.caption("Nothing is kept: your work ends with this browser tab. Use **Save study**.")
        return
    store, shared = present.store, is_shared()
    if shared:
        own = store.about(present.address) if present.address else None
        studies = [own] if own else []
    else:
        studies = store.listed()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("This study" if shared else "Recent studies", anchor=False, width="stretch")
        if present.address:
            st.button("New study", on_click=switch_to, args=(Study(),), icon=":material/add:")
    shows_all = len(studies) > _RECENT and st.toggle(f"Show all {len(studies):,}")
    for kept in studies if shows_all else studies[:_RECENT]:
        _row(present, kept)
    if shared:
        st.caption(
            "Your work is kept on the server as it changes. Bookmark this page once you have begun:"
            " its address is the only way back, and whoever has it can open and change the study."
        )
    else:
        size = _size(sum(kept.size for kept in studies))
        amount = f" Now: {counted(len(studies), 'study', 'studies')}, {size}." if studies else ""
        kept_in = f"Your work is kept as it changes, until you delete it, in {store.folder}."
        st.caption(escaped(kept_in + amount))


def _row(present: Keeper, kept: Kept) -> None:
    store, is_open = present.store, kept.address == present.address
    with st.container(
        horizontal=True, vertical_alignment="center", gap="small", key=f"kept-{kept.address}"
    ):
        badge = " :blue-badge[Open now]" if is_open else ""
        about = f":gray[{kept.changed:%Y-%m-%d %H:%M} · {_size(kept.size)}]"
        st.markdown(f"**{escaped(kept.name)}**{badge}  \n{about}", width="stretch")
        if st.button("Open", f"open {kept.address}") and (is_open or open_kept(kept.address)):
            own = [slot for slot, source in study().sources.items() if not source.example]
            st.switch_page(page_for(own[0] if own else "lives"))
        if st.button("Rename", f"rename {kept.address}", type="tertiary"):
            _rename(store, kept)
        if st.button("Copy", f"copy {kept.address}", type="tertiary"):
            copy = copy_kept(store, kept.address)
            # Without a list, the copy could not be found again.
            if is_shared():
                open_kept(copy)
            st.rerun()
        if st.button("Delete", f"delete {kept.address}", type="tertiary"):
            _delete(store, kept, is_open)


def _size(size: int) -> str:
    return f"{short(size / 2**20, 2)} MB" if size >= 2**20 else f"{max(size // 1024, 1)} kB"


@st.dialog("Rename the study")
def _rename(store: Store, kept: Kept) -> None:
    with st.form("rename", border=False), guarded():
        name = st.text_input("Name", kept.name, max_chars=LONGEST_NAME)
        if st.form_submit_button("Rename", type="primary") and name.strip():
            store.rename(kept.address, name)
            st.rerun()


@st.dialog("Delete the study")
def _delete(store: Store, kept: Kept, is_open: bool) -> None:
    st.markdown(escaped(f"“{kept.name}” goes for good, with its data and its report."))
    with guarded():
        if st.button("Delete for good", type="primary"):
            store.delete(kept.address)
            if is_open:
                switch_to(Study())
            st.rerun()
