"""Parse the command line, run a command, and print its result or one clear message."""

import argparse
import importlib
import io
import re
import sys
from collections.abc import Sequence

from relia_core.cli.output import printable, show
from relia_core.cli.serve import port_number, serve
from relia_core.errors import ReliaError
from relia_core.version import __version__

_COMMANDS = ("plant", "fit", "monitor", "rul", "system", "alt", "replace", "trend", "report")


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns 0, or 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        # Redirected output on Windows takes a code page that has no β and no minus sign.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    words = _with_values_attached(sys.argv[1:] if arguments is None else arguments)
    # Loading the other commands would only slow this one's start.
    is_command = bool(words) and words[0] in _COMMANDS
    given = _parser(words[:1] if is_command else _COMMANDS).parse_args(words)
    try:
        if given.command is None:
            return serve(
                given.port,
                open_browser=not given.no_browser,
                autosave=not given.no_autosave,
                shared=given.shared,
            )
        show(given.run(given), as_json=given.json)
    except ReliaError as error:
        print(f"relia: {printable(str(error))}", file=sys.stderr)
        return 2
    return 0


def _with_values_attached(arguments: Sequence[str]) -> list[str]:
    """argparse would take the value in '--means -1=failure' for another option."""
    words: list[str] = []
    for word in arguments:
        if words[-1:] == ["--means"] and re.match(r"-\d*=|-\d", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _parser(names: Sequence[str]) -> argparse.ArgumentParser:
    # No abbreviations: one that works today would break when a similar option is added.
    parser = argparse.ArgumentParser(
        prog="relia",
        description="Reliability analysis. With no command, starts the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"Relia {__version__}")
    parser.add_argument("--port", type=port_number, help="the dashboard's port (default: 8501)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--no-autosave", action="store_true", help="keep no study on disk")
    parser.add_argument("--shared", action="store_true", help="list no studies, as for a team")
    commands = parser.add_subparsers(dest="command", title="commands")
    for name in names:
        module = importlib.import_module(f"relia_core.cli.{name}")
        command = commands.add_parser(
            name, help=module.HELP, description=module.HELP, allow_abbrev=False
        )
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print one JSON object")
        command.set_defaults(run=module.run)
    return parser
