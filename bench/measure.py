"""What the benchmarks share: running, timing and reporting."""
import os
import resource
import shutil
import statistics
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PANELC = os.environ.get("PANELC", ROOT / "build" / "panelc")
CORPUS = ROOT.parent / "shared" / "corpus"
RUNS = 9


def run(*command):
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL, stdin=subprocess.DEVNULL)


def seconds(*command):
    start = time.perf_counter()
    run(*command)
    return time.perf_counter() - start


def processor_seconds(*command):
    """Of all its threads, so that a peer with one thread is not at a disadvantage."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    run(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def clear(folder):
    """Also waits for the disk, so that one run's writes do not slow the next."""
    shutil.rmtree(folder, ignore_errors=True)
    os.sync()


def medians(*measurements):
    """Takes the measurements in turn, so that all meet the same noise."""
    rounds = [[measure() for measure in measurements] for _ in range(RUNS)]
    return [statistics.median(column) for column in zip(*rounds)]


def row(work, figure, target="", met=None):
    print(f"| {work} | {figure} | {target}{'' if met is None else ': met' if met else ': MISSED'} |", flush=True)


def build(project, out):
    return seconds(PANELC, "build", project / "panel.yaml", "-o", out)


def cold(project, out):
    clear(out)
    return build(project, out)
