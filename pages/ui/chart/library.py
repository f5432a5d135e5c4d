"""Serve plotly.js as the plotly package has it, so that nothing comes from the internet."""

from pathlib import Path

import plotly
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from pages.ui.navigation import PAGES

# Relative, so that it holds under any base path. Browsers keep it until the version changes.
ADDRESS = f"plotly-{plotly.__version__}.min.js"
_FILE = Path(plotly.__file__).parent / "package_data" / "plotly.min.js"
_TAG = f'<script async id="relia-plotly" src="{ADDRESS}" onerror="this.remove()"></script>'.encode()


async def _library(_: Request) -> Response:
    # 'identity' keeps the server from compressing five megabytes for every new browser.
    headers = {"Cache-Control": "max-age=31536000, immutable", "Content-Encoding": "identity"}
    return FileResponse(_FILE, headers=headers, media_type="text/javascript")


ROUTE = Route(f"/{{base:path}}{ADDRESS}", _library)


class EarlyLibrary:
    """Name plotly.js in a page's HTML, so that it loads while the server is still starting."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        name = scope.get("path", "").rpartition("/")[2]
        if scope.get("method") != "GET" or name not in ("", *(listing.name for listing in PAGES)):
            await self.app(scope, receive, send)
            return
        del MutableHeaders(scope=scope)["accept-encoding"]

        async def with_tag(message: Message) -> None:
            if message["type"] == "http.response.start":
                del MutableHeaders(scope=message)["content-length"]
            elif "body" in message:
                message["body"] = message["body"].replace(b"</head>", _TAG + b"</head>")
            await send(message)

        await self.app(scope, receive, with_tag)
