"""The connection's solver beside CalculiX: its answers on the reference connections, and its speed on one deck.

The references are CalculiX's on 20-node bricks, with solid bolts stuck to their seats. Our time is that of meshing,
condensing and solving on both meshes; CalculiX's is its whole run on the finer one. Both are processor seconds.
"""

import argparse
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from _measure import against

from boltcad.fea._models.connection import ConnectionModel

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import connection_shapes as drawn  # isort: skip
from calculix import bolt_forces  # isort: skip

REFERENCES = {  # kN in the first bolt, at each quarter of the load
    drawn.tee_pair: (68.2, 70.7, 78.7, 91.8),
    drawn.angle_bracket: (15.5, 18.6, 23.2, 28.3),
    drawn.t_stub: (61.25, 64.85, 74.39, 87.80),
    drawn.cylinder_cover: (41.2, 41.9, 44.5, 50.2),
}


def seconds():
    return sum(os.times()[:4])  # with those of gmsh and CalculiX, which are child processes


def timed(setup, loading):
    start = seconds()
    model = ConnectionModel(setup)
    return model, model.solve(loading), seconds() - start


def references():
    print(f"{'':16}{'unknowns':>9}{'seconds':>8}{'kN':>7}{'estimate':>9}{'reference':>10}{'furthest off':>13}")
    for case, wanted in REFERENCES.items():
        _, solved, took = timed(*case())
        forces, coarse = solved.bolts.force[1:, 0] / 1e3, solved.coarse.bolts.force[-1, 0] / 1e3
        print(
            f"{case.__name__:16}{solved.unknowns:9,}{took:8.1f}{forces[-1]:7.1f}{abs(forces[-1] - coarse):9.2f}"
            f"{wanted[-1]:10.1f}{max(forces / wanted - 1, key=abs):+13.1%}",
            flush=True,
        )


def beside_calculix(fineness, runs):
    setup, loading = drawn.tee_pair()
    ratios = []
    for _ in range(runs):
        model, solved, ours = timed(replace(setup, fineness=fineness), loading)
        with TemporaryDirectory() as folder:
            model.write_inp(loading, Path(folder, "job.inp"))
            start = seconds()
            subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, check=True)
            ratios.append((seconds() - start) / ours)
            theirs = bolt_forces(Path(folder, "job.dat"))[-1]
    forces = " and ".join(f"{np.mean(each) / 1e3:.1f}" for each in (solved.bolts.force[-1], theirs))
    print(f"The tee pair's deck, of {solved.unknowns:,} unknowns: {forces} kN a bolt by boltcad and by CalculiX")
    print(
        f"boltcad is {median(ratios):.0f} times as fast ({min(ratios):.0f} to {max(ratios):.0f}), "
        f"at least 20: {against(median(ratios) >= 20)}"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="of CalculiX, which takes minutes; 0 leaves it out")
    parser.add_argument("--fineness", type=float, default=0.6, help="of the deck's mesh")
    options = parser.parse_args()
    references()
    if options.runs and shutil.which("ccx"):
        beside_calculix(options.fineness, options.runs)
