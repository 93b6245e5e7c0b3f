"""A studio that is started as a user starts it, and a browser that shows it."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit


class Studio:
    """A running server, and the requests that its page makes."""

    def __init__(self, process):
        self.process, self.address = process, process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, self.root = parts.port, parts.path

    def send(self, path, body=None, **headers):
        """A connection on which a request has gone. A path with no slash is under the token."""
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        whole = path if path.startswith("/") else self.root + path
        connection.request("GET" if body is None else "POST", whole, body, headers)
        return connection

    def ask(self, path, body=None, **headers):
        connection = self.send(path, body, **headers)
        try:
            response = connection.getresponse()
            response.body = response.read()
        finally:
            connection.close()
        return response

    def upload(self, name, data):
        return json.loads(self.ask(f"upload?name={quote(name)}", data).body)

    def job(self, design, suffix=".png", **more):
        """The answer, with the bytes of any file as "data"."""
        response = self.ask("job", json.dumps({"design": design, "suffix": suffix, **more}))
        answer, rest = {}, response.body
        while rest and not answer.get("done"):
            line, _, rest = rest.partition(b"\n")
            answer = json.loads(line)
        return answer | {"data": rest}


@contextmanager
def running(folder=None, command=(sys.executable, "-m", "patternloom")):
    words = [*command, "studio", "--port", "0", "--no-browser"]
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Studio(process)
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(20)
            finally:
                process.kill()


def design(command, **parameters):
    """Names in capitals are arguments, and the others are options."""
    spelled = {n if n.isupper() else f"--{n.replace('_', '-')}": v for n, v in parameters.items()}
    return {"command": command, "parameters": spelled}


@contextmanager
def browser(program):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program)
        yield launched
        launched.close()


def settled(page):
    """Wait until the picture is that of the design."""
    page.wait_for_selector("#stage[aria-busy=false]")


def open_view(page, title):
    page.get_by_role("navigation").get_by_text(title).click()
    settled(page)


def drag(page, selector, *places):
    """Drag through places that are shares of an element's width and height."""
    page.locator(selector).scroll_into_view_if_needed()
    box = page.locator(selector).bounding_box()
    for number, (x, y) in enumerate(places):
        page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
        if not number:
            page.mouse.down()
    page.mouse.up()
    settled(page)


if __name__ == "__main__":
    # The check of an installed copy: the page and its modules are there, and a job runs.
    with running() as studio:
        assert b"main.js" in studio.ask("").body
        assert studio.ask("main.js").status == 200
        assert studio.job(design("automata evolve", MOTIF="star"))["data"].startswith(b"\x89PNG")
