"""Start a download after a run of the page.

A download button alone would fetch its file while text that was just typed is still on its way to
the server. A plain button is handled after that text, so it is the plain button that users click.
"""

import uuid
from collections.abc import Callable

import streamlit as st

# It clicks the button that look.css hides, as soon as the browser has drawn that.
_CLICK = """<script>{
const click = () => {
  const button = document.querySelector(".st-key-started-download .st-key-KEY button");
  if (button) {
    watch.disconnect();
    button.click();
  }
};
const watch = new MutationObserver(click);
watch.observe(document.body, { childList: true, subtree: true });
click();
}</script>"""


def start_download(make: Callable[[], bytes], name: str, mime: str) -> None:
    """Have the browser download the file that ``make`` returns."""
    key = uuid.uuid4().hex
    with st.container(key="started-download"):
        st.download_button("File", make, name, mime, key=key, on_click="ignore")
        st.html(_CLICK.replace("KEY", key), unsafe_allow_javascript=True)
