"""``patternloom studio``."""

import secrets
import socket
from importlib.util import find_spec

import click

from .._shared.errors import MissingExtraError
from ..cli._framework.console import CommandError

_LOOPBACK = "127.0.0.1"


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=0,
    help="The port to listen on; 0 takes any that is free.",
)
@click.option("--browser/--no-browser", default=True, help="Open the page in your browser.")
def studio(port: int, browser: bool) -> None:
    """Design by eye in a browser, and download the file.

    The page is served to this computer alone, at an address that holds a random token.
    """
    if not (find_spec("starlette") and find_spec("uvicorn")):
        raise CommandError(
            str(MissingExtraError("the studio needs Starlette and uvicorn", "studio"))
        )
    from ._server import serve

    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        raise CommandError(f"--port {port} cannot be used: {error.strerror}") from None
    token = secrets.token_urlsafe(24)
    address = f"http://{_LOOPBACK}:{listener.getsockname()[1]}/{token}/"

    def ready() -> None:
        click.echo(address)
        click.echo("The studio is at that address. Press Ctrl-C to stop it.", err=True)
        if browser:
            click.launch(address)

    with listener:
        serve(listener, token, ready)
