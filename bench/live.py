"""The live view's benchmark."""
import json
import shutil
import statistics
import sys
import time

from measure import PANELC, ROOT, RUNS, row

sys.path.append(str(ROOT / "tests" / "serve"))
from live_view import Server, save, until

BELOW_THE_CLOCK = (0, 100, 480, 272)


def live(work):
    """From saving a new label in the roaster to holding the new /screen.png, as the page would."""
    shutil.copytree(ROOT / "examples" / "roaster", work, dirs_exist_ok=True)
    label = "Progress"
    for variant in ([], ["--variant", "dwin"], ["--variant", "knob"]):
        with Server(PANELC, work, *variant) as server:
            rounds = []
            for number in range(RUNS):
                state = until("the other languages", lambda: not (now := server.state())["building"] and now)
                builds, before = state["builds"], server.screen().crop(BELOW_THE_CLOCK)
                old, label = label, f"Progress {number}"
                start = time.perf_counter()
                save(work / "panel.yaml", f"text: {old},", f"text: {label},")
                while state["builds"] == builds:
                    state = json.loads(server.get(f"/state?version={state['version']}&line={2 ** 31 - 1}"))
                after = server.screen()
                rounds.append((time.perf_counter() - start, state["compile_ms"], state["load_ms"]))
                assert after.crop(BELOW_THE_CLOCK) != before
        took, compiling, loading = (statistics.median(column) for column in zip(*rounds))
        row(f"From a save to the screen, roaster on {state['display']['family']}",
            f"{took * 1000:.0f} ms, of which {compiling} to compile and {loading} to load", "at most 300 ms", took <= 0.3)
