"""Whole runs of connections against the time that `import cadquery` takes, and what a further load case costs.

Each figure is the median of the rounds, with their range. `--quick` leaves out the ten-bolt cover, and takes one round.
"""

import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cadquery as cq
import numpy as np
from _measure import EXAMPLES, against, process

import boltcad
import boltcad.fea._models.workshop  # so that no first case pays for the imports

QUICK = "--quick" in sys.argv
ROUNDS, CASES, MOST_MEMORY = 1 if QUICK else 3, 10, 4000
COVER = """
kind = "connection"
step = "cover.step"
material = "steel"
parts.cylinder.material = "grey cast iron"
bolt = { thread = "M12", grade = "9.8", thread_length = "full" }
preload.force = "41.08 kN"
contact.friction = 0.2
supports = [{ part = "cylinder", face = "<Z" }]
loads = [{ part = "cover", face = "<Z", pressure = "30 MPa" }]
"""


def cover(folder):
    """The cylinder head of the examples, on its cylinder."""
    holes = cq.Workplane().workplane(offset=-25).polarArray(100, 0, 360, 10).circle(6.75).extrude(50)
    flange = cq.Workplane().circle(125).circle(50).extrude(-25)
    cylinder = flange.union(cq.Workplane().circle(65).circle(50).extrude(-105))
    assembly = cq.Assembly().add(cq.Workplane().circle(125).extrude(25).cut(holes), name="cover")
    assembly.add(cylinder.cut(holes), name="cylinder").export(str(folder / "cover.step"))
    (folder / "cover.toml").write_text(COVER)
    return folder / "cover.toml"


def whole_run(file, most, out):
    rounds = [
        (process("-c", "import cadquery"), process("-m", "boltcad", "run", file, "--out", out)) for _ in range(ROUNDS)
    ]
    ratios, memory = [run[0] / start[0] for start, run in rounds], max(run[1] for _, run in rounds)
    ratio, seconds = statistics.median(ratios), statistics.median(run[0] for _, run in rounds)
    print(
        f"run {file.stem:10}{seconds:6.1f} s {memory:5.0f} MB {ratio:5.1f} times ({min(ratios):.1f} to "
        f"{max(ratios):.1f}), at most {most}: {against(ratio <= most and memory < MOST_MEMORY)}"
    )


def further_cases(file, column, greatest):
    """A table on the model that the first check has left, which also solves its worst cases again in full."""
    joint, firsts, shares = boltcad.load(file).replace({"loads[1].force_min": None}), [], []

    def timed(**keys):
        start = time.perf_counter()
        boltcad.check(joint, **keys)
        return time.perf_counter() - start

    for _ in range(ROUNDS):
        with ThreadPoolExecutor(1) as fresh:  # each thread keeps its last model, so a new one starts without
            firsts.append(fresh.submit(timed).result())
            shares.append(fresh.submit(timed, loads={column: np.linspace(0.3, 1, CASES) * greatest}).result())
    shares = [table / CASES / first for table, first in zip(shares, firsts, strict=True)]
    first, share = statistics.median(firsts), statistics.median(shares)
    print(
        f"{file.stem:14}{first:6.1f} s for one case, and {share:.3f} of that ({min(shares):.3f} to {max(shares):.3f}) "
        f"for each more, at most 0.1: {against(share <= 0.1)}"
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        joints = [(EXAMPLES / "tee-pair.toml", 15, "Fz [kN]", 100)]
        joints += [] if QUICK else [(cover(Path(folder)), 50, "pressure [MPa]", 30)]
        for file, most, column, greatest in joints:
            whole_run(file, most, Path(folder, "out"))
            further_cases(file, column, greatest)


if __name__ == "__main__":
    main()
