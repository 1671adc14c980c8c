"""usage: picture.py PANELC FILE.png    Takes the manual's picture of the live view."""
import sys
from pathlib import Path

from live_view import Browser, Server

ROASTER = Path(__file__).resolve().parents[2] / "examples" / "roaster"

with Browser(1220, 800) as browser, Server(Path(sys.argv[1]).resolve(), ROASTER) as server:
    browser.open(server.address)
    browser.click_on("#clear")
    server.post("/touch", phase="tap", x=200, y=366)
    server.post("/set", name="mode", value="roasting")
    server.post("/set", name="burner", value=1)
    server.post("/set", name="bean_temp", value=196.5)
    browser.mouse("Moved", browser.on_screen(300, 160))
    browser.wait("!$('highlight').hidden && $('traffic').innerText.includes('bean_temp = 196') && $('screen').complete")
    browser.picture().quantize(256, dither=0).save(sys.argv[2], optimize=True)
