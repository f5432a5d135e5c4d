"""Start the dashboard, from a checkout or from an installed wheel."""

import argparse
import os
import runpy
import sys
from pathlib import Path


def port_number(text: str) -> int:
    """A port, for argparse."""
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError("a port is a number from 1 to 65535")
    return int(text)


def serve(port: int | None, *, open_browser: bool, autosave: bool, shared: bool) -> int:
    """Run until interrupted. Streamlit reads its settings from beside app.py."""
    package = Path(__file__).resolve().parents[1]
    folder = package / "_app" if (package / "_app").is_dir() else package.parent
    sys.argv = ["streamlit", "run", str(folder / "app.py"), "--server.fileWatcherType=none"]
    if port:
        sys.argv.append(f"--server.port={port}")
    if not open_browser:
        sys.argv.append("--server.headless=true")
    if not autosave:
        os.environ["RELIA_NO_AUTOSAVE"] = "1"
    if shared:
        os.environ["RELIA_SHARED"] = "1"
    # In this process, so that whatever stops `relia` stops the server too.
    runpy.run_module("streamlit", run_name="__main__")
    return 0
