"""Drives `panelc serve`, and Chromium by the DevTools protocol. For the tests, the benchmark and the manual's picture."""
import base64
import http.client
import io
import json
import os
import signal
import subprocess
import tempfile
import time
import urllib.parse

from PIL import Image

PATIENCE = 60  # Seconds. Only a test that fails waits so long.


def until(what, ask):
    end = time.monotonic() + PATIENCE
    while not (answer := ask()):
        assert time.monotonic() < end, f"gave up waiting for {what}"
        time.sleep(0.02)
    return answer


def save(path, old, new):
    """Edits a file as many editors do: by writing another, and renaming it."""
    text = path.read_text()
    assert old in text, old
    draft = path.with_name(f".{path.name}.tmp")
    draft.write_text(text.replace(old, new))
    draft.replace(path)


class Server:
    """It must end well on Ctrl-C, and leave no temporary file."""

    def __init__(self, panelc, folder, *options):
        self.scratch = tempfile.TemporaryDirectory()
        self.errors = tempfile.TemporaryFile("w+")
        self.process = subprocess.Popen([panelc, "serve", "panel.yaml", "--http", "0", *options], cwd=folder, text=True,
                                        env={**os.environ, "TMPDIR": self.scratch.name}, stdin=subprocess.DEVNULL,
                                        stdout=subprocess.PIPE, stderr=self.errors)

    def __enter__(self):
        word, _, self.address = self.process.stdout.readline().strip().partition(" ")
        assert word == "serving", self.printed()
        self.port = urllib.parse.urlsplit(self.address).port
        assert self.address == f"http://127.0.0.1:{self.port}/"
        return self

    def __exit__(self, failure, *_):
        self.process.send_signal(signal.SIGINT)
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        assert failure or (status, os.listdir(self.scratch.name)) == (0, []), self.printed()

    def printed(self):
        return os.pread(self.errors.fileno(), 1 << 20, 0).decode()

    def request(self, method, path, body=None, headers={}):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path, body, headers)
        reply = connection.getresponse()
        return reply.status, reply.read()

    def get(self, path):
        status, body = self.request("GET", path)
        assert status == 200, (path, body)
        return body

    def post(self, path, **fields):
        status, body = self.request("POST", path, urllib.parse.urlencode(fields))
        assert status == 200, (path, body)

    def state(self):
        return json.loads(self.get("/state"))

    def values(self):
        return {each["name"]: each["value"] for each in self.state()["display"]["variables"]}

    def screen(self):
        return Image.open(io.BytesIO(self.get("/screen.png"))).convert("RGB")

    def rebuilt(self, change):
        """Makes a change, and returns the state when its whole build is showing."""
        before = self.state()["builds"]
        change()
        return until("the build", lambda: (now := self.state())["builds"] > before and not now["building"] and now)


class Browser:
    """Headless Chromium on a pair of pipes. No name resolves in it, so it reaches nothing but 127.0.0.1."""

    def __init__(self, width=1280, height=800):
        self.profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        # Chromium reads descriptor 3 and writes 4. It will not start as root with its sandbox.
        self.process = subprocess.Popen(
            ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", "chromium", "--headless", "--disable-gpu",
             "--disable-quic", "--remote-debugging-pipe", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", "--no-proxy-server",
             "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", f"--user-data-dir={self.profile.name}",
             *["--no-sandbox"] * (os.geteuid() == 0), "about:blank"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0)
        self.size, self.unread, self.calls, self.session, self.complaints = (width, height), b"", 0, {}, []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()

    def call(self, method, **params):
        self.calls += 1
        self.process.stdin.write(json.dumps({"id": self.calls, "method": method, "params": params, **self.session}).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                piece = self.process.stdout.read(1 << 20)
                assert piece, "Chromium has ended"
                self.unread += piece
            text, self.unread = self.unread.split(b"\0", 1)
            message = json.loads(text)
            if message.get("method") in ("Runtime.exceptionThrown", "Log.entryAdded"):
                self.complaints.append(message["params"])
            if message.get("id") == self.calls:
                assert "error" not in message, message
                return message["result"]

    def open(self, address):
        pages = until("a tab", lambda: [each for each in self.call("Target.getTargets")["targetInfos"] if each["type"] == "page"])
        self.session = {"sessionId": self.call("Target.attachToTarget", targetId=pages[0]["targetId"], flatten=True)["sessionId"]}
        self.call("Runtime.enable")
        self.call("Log.enable")
        self.call("Emulation.setDeviceMetricsOverride", width=self.size[0], height=self.size[1], deviceScaleFactor=1, mobile=False)
        self.call("Page.navigate", url=address)
        self.wait("document.getElementById('screen')?.naturalWidth")

    def run(self, script):
        result = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        assert "exceptionDetails" not in result, result
        return result["result"].get("value")

    def wait(self, script):
        return until(script, lambda: self.run(script))

    def text(self, selector):
        return self.run(f"document.querySelector({json.dumps(selector)}).innerText")

    def mouse(self, kind, at, held=False):
        self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", x=at[0], y=at[1], clickCount=1,
                  button="none" if kind == "Moved" and not held else "left")

    def on_screen(self, x, y):
        """Where a pixel of the display is in the window."""
        return self.run(f"(b => [b.x + ({x} + 0.5) * b.width / state.display.width, "
                        f"b.y + ({y} + 0.5) * b.height / state.display.height])($('screen').getBoundingClientRect())")

    def click(self, at):
        self.mouse("Pressed", at)
        self.mouse("Released", at)

    def click_on(self, selector, text=""):
        self.click(self.wait(f"(n => n && (b => [b.x + b.width / 2, b.y + b.height / 2])(n.getBoundingClientRect()))("
                             f"[...document.querySelectorAll({json.dumps(selector)})].find(n => n.textContent.startsWith({json.dumps(text)})))"))

    def key(self, name, code, text=""):
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=name, windowsVirtualKeyCode=code, text=text)

    def picture(self):
        return Image.open(io.BytesIO(base64.b64decode(self.call("Page.captureScreenshot")["data"]))).convert("RGB")
