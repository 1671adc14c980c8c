"""usage: scenarios.py PANELC NAME    Plays one use of the live view, in a new project. serve_test.cpp lists them."""
import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from live_view import Browser, Server, save, until

PANELC = os.path.abspath(sys.argv[1])
MARKUP = "<img src=x onerror=alert(1)>"
KILN = f"""\
name: kiln
display: topway:480x272
include: [more.yaml]
languages: {{en: source, de: de.po}}
constants: {{paint: blue}}
variants:
  dwin: {{display: "dgus2:480x272"}}
  knob: {{display: "t5uic1:480x272"}}
  english: {{language: en}}
variables:
  target: {{type: i16, initial: 20}}
  fan: {{type: i16}}
  mode: {{type: i16, values: [idle, hot]}}
  note: {{type: string, length: 40, initial: "{MARKUP}"}}
images:
  logo: logo.png
pages:
  home:
    widgets:
      - {{type: image, at: [400, 0], image: logo}}
      - {{type: button, name: open, box: [20, 200, 200, 48], text: Setup, goto: setup}}  # {MARKUP}
      - {{type: panel, name: alarm, box: [20, 20, 100, 60], color: lime, visible: mode == hot}}
"""
MORE = """\
pages:
  setup:
    widgets:
      - {type: panel, name: swatch, box: [400, 0, 80, 80], color: $paint, radius: 0}
      - {type: input, name: heat, box: [20, 20, 200, 48], variable: target, range: [0, 999], entry: keypad}
      - {type: slider, name: air, box: [20, 100, 300, 40], variable: fan, range: [0, 10]}
      - {type: button, name: leave, box: [20, 200, 200, 48], text: Back, goto: home}
start: home
"""
GERMAN = 'msgid "Setup"\nmsgstr "Einstellen"\n\nmsgid "Back"\nmsgstr "Fertig"\n'
CORNER = (440, 30)


def hue(color):
    return {(1, 0, 0): "red", (0, 1, 0): "lime", (0, 0, 1): "blue"}.get(tuple(int(part > 200) for part in color[:3]))


def widget(server, x, y):
    return json.loads(server.get(f"/widget?x={x}&y={y}"))


def place(server):
    display = server.state()["display"]
    return display["page"], display["language"]


def browser(project):
    subprocess.run([PANELC, "build", "panel.yaml", "-o", "out"], cwd=project, check=True, capture_output=True)
    manifest = json.loads((project / "out/manifest.json").read_text())
    with Browser() as page, Server(PANELC, project) as server:
        def shows(selector, text):
            page.wait(f"document.querySelector({json.dumps(selector)})?.innerText.includes({json.dumps(text)})")

        def corner():
            return hue(page.run("(c => (c.drawImage($('screen'), 0, 0), [...c.getImageData(%d, %d, 1, 1).data]))"
                                "(new OffscreenCanvas(480, 272).getContext('2d'))" % CORNER))

        page.open(server.address)
        page.mouse("Moved", page.on_screen(100, 220))
        shows("#widget", "open")
        assert [page.text("#widget-box"), page.text("#widget-place")] == ["[20, 200, 200, 48]", "panel.yaml:21"]
        assert MARKUP in page.text("#widget-source") and page.run("document.querySelector('[name=note]').value") == MARKUP

        page.click(page.on_screen(100, 220))
        shows("#pages [aria-pressed=true]", "setup")
        page.click(page.on_screen(100, 40))
        for name in ("digit_4", "digit_2", "digit_7", "ok"):
            box = next(key["box"] for key in manifest["keys"] if key["name"] == name)
            page.click(page.on_screen(box["x"] + 5, box["y"] + 5))
        page.wait("document.querySelector('[name=target]').value == '427'")
        shows("#traffic", "target = 427")

        page.click_on("#languages button", "de")
        shows("#languages [aria-pressed=true]", "de")
        page.run("document.querySelector('[name=note]').select(); document.querySelector('[name=note]').focus()")
        page.call("Input.insertText", text="a&b=c")
        page.key("Enter", 13, "\r")
        until("the note", lambda: server.values()["note"] == "a&b=c")

        save(project / "more.yaml", "$paint", f"'{MARKUP}'")
        shows("#errors", "more.yaml:4:")
        assert MARKUP in page.text("#errors") and page.run("document.images.length") == 2
        assert corner() == "blue"
        save(project / "more.yaml", f"'{MARKUP}'", "lime")
        page.wait("$('errors').hidden")
        until("the mended screen", lambda: corner() == "lime")
        assert place(server) == ("setup", "de") and server.values()["target"] == "427"

        page.click_on("#variants button", "dwin")
        shows("#about", "dgus2")
        page.mouse("Pressed", page.on_screen(30, 120))
        page.mouse("Moved", page.on_screen(200, 120), held=True)
        page.mouse("Moved", page.on_screen(315, 120), held=True)
        page.mouse("Released", page.on_screen(315, 120))
        page.wait("document.querySelector('[name=fan]').value == '10'")

        page.click_on("#variants button", "knob")
        page.wait("!$('knob').hidden")
        page.click_on("#pages button", "home")
        shows("#pages [aria-pressed=true]", "home")
        page.key("ArrowRight", 39)
        page.click_on("#press")
        shows("#pages [aria-pressed=true]", "setup")
        assert page.complaints == []


def inputs(project):
    with Server(PANELC, project) as server:
        server.rebuilt(lambda: Image.new("RGB", (80, 80), "red").save(project / "logo.png"))
        assert hue(server.screen().getpixel(CORNER)) == "red"

        server.post("/language", name="de")
        before = server.screen()
        server.rebuilt(lambda: save(project / "de.po", "Einstellen", "Los"))
        assert server.screen() != before and place(server) == ("home", "de")

        before = server.screen()
        save(project / "panel.yaml", "logo.png", "art/new.png")
        assert "there is no 'art'" in until("the error", lambda: server.state()["errors"])[0]
        assert server.screen() == before and "panel.yaml:16:" in server.printed()
        (project / "art").mkdir()
        server.rebuilt(lambda: Image.new("RGB", (80, 80), "lime").save(project / "art/new.png"))
        assert hue(server.screen().getpixel(CORNER)) == "lime" and server.state()["errors"] == []

        (project / "panel.lock").write_text("[")
        assert "panel.lock" in until("the error", lambda: server.state()["errors"])[0]
        server.rebuilt((project / "panel.lock").unlink)
        assert sorted(os.listdir(project)) == ["art", "de.po", "logo.png", "more.yaml", "panel.yaml"]


def drawings(project):
    tool, calls, broken = project / "rsvg-convert", project / "calls", project / "broken"
    tool.write_text(f'#!/bin/sh\necho >>"{calls}"\n[ ! -e "{broken}" ] && exec {shutil.which("rsvg-convert")} "$@"\n')
    tool.chmod(0o755)
    os.environ["PATH"] = f"{project}:{os.environ['PATH']}"
    (project / "logo.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="80" height="80"><rect width="80" height="80" fill="red"/></svg>')
    with Server(PANELC, project) as server:
        server.rebuilt(lambda: save(project / "panel.yaml", "logo.png", "logo.svg"))
        before = server.screen()
        server.rebuilt(lambda: save(project / "panel.yaml", "text: Setup", "text: Back"))
        assert server.screen() != before and hue(server.screen().getpixel(CORNER)) == "red"
        assert calls.read_text() == "\n"

        broken.touch()
        save(project / "logo.svg", "red", "lime")
        assert "rsvg-convert" in until("the error", lambda: server.state()["errors"])[0]
        broken.unlink()
        server.rebuilt(lambda: save(project / "panel.yaml", "text: Back", "text: Setup"))
        assert hue(server.screen().getpixel(CORNER)) == "lime"


def keeping(project):
    with Server(PANELC, project, "--variant", "dwin", "--set", "paint=lime") as server:
        assert widget(server, 50, 50) is None
        server.post("/set", name="mode", value="hot")
        assert widget(server, 50, 50)["name"] == "alarm" and hue(server.screen().getpixel((50, 50))) == "lime"
        status, reason = server.request("POST", "/set", "name=mode&value=warm")
        assert (status, reason) == (400, b"'mode' has no value 'warm'; it has idle, hot")
        server.post("/page", name="setup")
        server.post("/language", name="de")
        assert widget(server, *CORNER)["place"] == "more.yaml:4" and hue(server.screen().getpixel(CORNER)) == "lime"

        # A value that the user has left alone follows its 'initial'.
        server.rebuilt(lambda: save(project / "panel.yaml", "initial: 20", "initial: 30"))
        for variants, family in (("knob", "t5uic1"), ("", "topway")):
            assert server.rebuilt(lambda: server.post("/variants", names=variants))["display"]["family"] == family
            assert place(server) == ("setup", "de")
            assert (server.values()["mode"], server.values()["target"]) == ("hot", "30")

        assert server.rebuilt(lambda: server.post("/variants", names="english"))["display"]["languages"] == ["en"]
        assert place(server) == ("setup", "en")
        server.rebuilt(lambda: server.post("/restart"))
        assert place(server) == ("home", "en") and server.values()["mode"] == "idle"


def knob(project):
    with Server(PANELC, project, "--variant", "knob", "--language", "de") as server:
        server.post("/turn", steps=1)
        server.post("/press")
        assert place(server) == ("setup", "de")
        assert server.state()["display"]["languages"] == ["de"]
        server.post("/turn", steps=2)
        server.post("/press")
        assert place(server) == ("home", "de")


def broken_start(project):
    save(project / "panel.yaml", "pages:", "pages: [")
    with Server(PANELC, project) as server:
        assert server.state()["errors"] and server.request("GET", "/screen.png")[0] == 503
        server.rebuilt(lambda: save(project / "panel.yaml", "pages: [", "pages:"))
        assert server.screen().size == (480, 272)


def guards(project):
    with Server(PANELC, project) as server:
        listening = [line.split()[1] for line in Path("/proc/net/tcp").read_text().splitlines()[1:] if line.split()[3] == "0A"]
        assert [each for each in listening if each.endswith(f":{server.port:04X}")] == [f"0100007F:{server.port:04X}"]
        # More idle and unfinished connections than the server keeps.
        idle = [socket.create_connection(("127.0.0.1", server.port)) for _ in range(80)]
        idle[-1].sendall(b"GET / HT")
        for path in ("/panel.yaml", "/../panel.yaml", f"/{project}/panel.yaml", "/manifest.json"):
            assert server.request("GET", path)[0] == 404
        assert server.request("GET", "/page?name=setup")[0] == 405
        assert server.request("POST", "/page", "name=setup", {"Origin": "http://site.invalid"})[0] == 403
        assert server.request("GET", "/screen.png", None, {"Host": "site.invalid"})[0] == 403
        assert server.request("POST", "/page", "name=setup&" + "x" * 100000)[0] == 413
        assert place(server) == ("home", "en")

        second = subprocess.run([PANELC, "serve", "panel.yaml", "--http", str(server.port)], cwd=project, capture_output=True, text=True)
        assert second.returncode == 1 and "[port-busy]" in second.stderr


def link(project):
    subprocess.run([PANELC, "build", "panel.yaml", "-o", "out"], cwd=project, check=True, capture_output=True)
    with Server(PANELC, project, "--link", "tty") as server:
        def device(*action):
            return subprocess.run([PANELC, "device", "out", "--port", "tty", *action], cwd=project, check=True,
                                  stdout=subprocess.PIPE, text=True).stdout

        device("set", "target", "66")
        assert server.values()["target"] == "66"
        assert {"from": "host", "text": "target = 66"}.items() <= server.state()["traffic"][-1].items()
        server.post("/touch", phase="tap", x=100, y=220)
        server.rebuilt(lambda: save(project / "more.yaml", "$paint", "red"))
        assert "66" in device("get", "target") and "setup" in device("page")
    assert not os.path.lexists(project / "tty")


def upload(project):
    subprocess.run([PANELC, "build", "panel.yaml", "--variant", "dwin", "-o", "out"], cwd=project, check=True, capture_output=True)
    with Server(PANELC, project, "--variant", "dwin", "--upload", "tty") as server:
        def result(state):
            return until(state, lambda: (now := server.state()["upload"])["state"] == state and now["report"])

        assert "[no-port]" in result("failed")
        display = subprocess.Popen([PANELC, "simulate", "out", "--link", "tty", "--screenshot", "desk.png"], cwd=project, stdout=subprocess.PIPE)
        try:
            display.stdout.readline()
            Image.new("RGB", (80, 80), "red").save(project / "logo.png")
            assert "verified" in result("sent")
            server.post("/variants", names="")
            assert "topway:480x272" in result("withheld")
        finally:
            display.send_signal(signal.SIGINT)
            display.wait()
        assert hue(Image.open(project / "desk.png").convert("RGB").getpixel(CORNER)) == "red"


with tempfile.TemporaryDirectory() as folder:
    for name, text in (("panel.yaml", KILN), ("more.yaml", MORE), ("de.po", GERMAN)):
        Path(folder, name).write_text(text)
    Image.new("RGB", (80, 80), "blue").save(Path(folder, "logo.png"))
    globals()[sys.argv[2]](Path(folder))
