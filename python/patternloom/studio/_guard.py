"""Who may talk to the server: only a page of ours, on this computer, that has the token.

The token is the first part of every path. So the page's relative addresses carry it, and no cookie
is needed, which a browser would also send to every other port of this computer.
"""

from secrets import compare_digest

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self' blob: data:; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """Refuses foreign requests, and tells the browser to load nothing from elsewhere."""

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        names = ("127.0.0.1", "localhost")
        self._hosts = {f"{name}:{port}" for name in names} | set(names if port == 80 else ())
        self._app, self._token = app, token.encode()

    def _rejection_reason(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        # Another site can point a name of its own at this computer, but cannot hide that name.
        if len(hosts := headers.getlist("host")) != 1 or hosts[0] not in self._hosts:
            return "The studio answers only at the address that it printed."
        if headers.getlist("origin") not in ([], [f"http://{hosts[0]}"]):
            return "The studio answers only its own page."
        first = scope["path"].removeprefix("/").partition("/")[0]
        if not compare_digest(first.encode(errors="replace"), self._token):
            return "Open the whole address that 'patternloom studio' printed. It changes each time."
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        objection = self._rejection_reason(scope)
        app = self._app if objection is None else PlainTextResponse(objection, 403)
        await app(scope, receive, with_headers)
