import json
from types import SimpleNamespace

import pytest

from relia_core.cli.main import main


@pytest.fixture
def relia(capsys):
    """Run the command, and return its exit code, output and parsed JSON."""

    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        record = json.loads(out) if code == 0 and "--json" in arguments else None
        return SimpleNamespace(code=code, out=out, err=err, record=record)

    return run
