import asyncio

import pytest

from pages.ui.origin import SameOrigin


@pytest.mark.parametrize(
    ("origin", "passes"), [(b"http://localhost:8501", True), (b"http://localhost:9999", False)]
)
def test_only_the_dashboards_own_page_reaches_streamlit(origin, passes):
    events = []

    async def inner(*_):
        events.append("passed")

    async def send(message):
        events.append(message["type"])

    scope = {"type": "websocket", "headers": [(b"origin", origin), (b"host", b"localhost:8501")]}
    asyncio.run(SameOrigin(inner)(scope, None, send))
    assert events == ["passed" if passes else "websocket.close"]
