"""The rearranged plotly.js. The browser tests show that it draws."""

import pytest

from pages.ui.chart.bundle import quickened

TYPES = b";P.register([" + b",".join(b"t%d()" % n for n in range(45)) + b"])"
CORE = b";P.register([a(),b()])"


def wrapped(body):
    return b'/* MIT */(wrap(()=>{"use strict";var Plotly=' + body + b"window.Plotly = Plotly;}))"


def test_only_the_long_list_of_types_is_put_off_and_the_licence_stays():
    assert quickened(wrapped(CORE + TYPES)) == (
        b'/* MIT */"use strict";var Plotly='
        + CORE
        + b";P.registerRest=()=>{delete Plotly.registerRest"
        + TYPES
        + b"}window.Plotly = Plotly;"
    )


@pytest.mark.parametrize("known", [b"var Plotly=", b"window.Plotly"])
def test_a_file_of_another_form_is_served_as_it_is(known):
    script = wrapped(TYPES).replace(known, b"other")
    assert quickened(script) == script
