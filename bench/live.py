"""The live view's benchmark."""
import itertools
import json
import shutil
import statistics
import sys
import time

from measure import PANELC, ROOT, RUNS, row

sys.path.append(str(ROOT / "tests" / "serve"))
from live_view import Server, save, until

BELOW_THE_CLOCK = (0, 100, 480, 272)
# Each edit's text in the description, and what it becomes for a number.
EDITS = {"a label": ("text: Progress,", "text: Progress {},"),
         "the theme's background": ('background: "#1b1410"', 'background: "#{}01410"'),
         "the theme's accent": ('accent: "#e08a2c"', 'accent: "#{}08a2c"')}


def live(work):
    """From saving an edit of the roaster to holding the new /screen.png, as the page would."""
    for variant, (edit, (old, pattern)) in itertools.product(([], ["--variant", "dwin"], ["--variant", "knob"]), EDITS.items()):
        shutil.copytree(ROOT / "examples" / "roaster", work, dirs_exist_ok=True)
        with Server(PANELC, work, *variant) as server:
            rounds = []
            for number in range(RUNS):
                state = until("the other languages", lambda: not (now := server.state())["building"] and now)
                builds, before = state["builds"], server.screen().crop(BELOW_THE_CLOCK)
                start = time.perf_counter()
                save(work / "panel.yaml", old, old := pattern.format(number))
                while state["builds"] == builds:
                    state = json.loads(server.get(f"/state?version={state['version']}&line={2 ** 31 - 1}"))
                after = server.screen()
                rounds.append((time.perf_counter() - start, state["compile_ms"], state["load_ms"]))
                assert after.crop(BELOW_THE_CLOCK) != before
        took, compiling, loading = (statistics.median(column) for column in zip(*rounds))
        row(f"From saving {edit} to the screen, on {state['display']['family']}",
            f"{took * 1000:.0f} ms, of which {compiling} to compile and {loading} to load", "at most 300 ms", took <= 0.3)
