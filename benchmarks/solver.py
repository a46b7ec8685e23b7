"""Assembly plus solve of a solid lug: beside CalculiX and NGSolve on one mesh, and over a tenfold range of sizes.

Each solver runs in a process of its own on the same two cores. Times are wall seconds. Ours and NGSolve's run from the
mesh in memory to the displacement; nothing of ours is compiled, so a first run takes as long as any other. CalculiX's
is its whole run, which also reads the deck and prints the displacement. NGSolve gets the same tetrahedra with straight
edges, which favours it a little. Our peak memory and NGSolve's include CadQuery, which comes with the mesh's classes.
"""

import argparse
import json
import os
import pickle
import resource
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

SIZES = {"small": 1.9, "medium": 1.24, "large": 0.81}  # mm, for about 70,000, 210,000 and 700,000 unknowns
FORCE = 160e3


def prepare(folder):
    import cadquery as cq

    from boltcad.fea._export.fields import write_inp
    from boltcad.fea._mesh.mesher import mesh_parts
    from boltcad.fea._solver import Force, Material, Model, Support, at, on_cylinder

    outline = cq.Workplane().moveTo(-48, -16).lineTo(3.2, -16).threePointArc((19.2, 0), (3.2, 16)).lineTo(-48, 16)
    lug = outline.close().extrude(10).val().cut(cq.Solid.makeCylinder(8, 10))
    for name, size in SIZES.items():
        mesh = mesh_parts({"eye": lug}, size).with_boundary("hole", on_cylinder((0, 0), 8))
        mesh = mesh.with_boundary("end", at(x=-48))
        model = Model(
            mesh, "solid", {"eye": Material(110e3, 0.3)}, [Support("end", "xyz")], [Force("hole", (FORCE, 0, 0))]
        )
        (folder / name).write_bytes(pickle.dumps(model))
        if name == "medium":
            write_inp(model, deck := folder / "job.inp")
            deck.write_text(deck.read_text().split("*NODE FILE")[0] + "*END STEP\n")  # no stresses, as for the others
    return {}


def ours(path):
    from boltcad.fea._solver import solve

    model = pickle.loads(path.read_bytes())
    idle, start = gigabytes(resource.getrusage(resource.RUSAGE_SELF)), time.perf_counter()
    moved = solve(model).displacement
    return {"seconds": time.perf_counter() - start, "unknowns": moved.size, "stretch": moved[:, 0].max(), "idle": idle}


def ngsolve(path):
    import netgen.meshing
    import ngsolve as ng
    import numpy as np

    model = pickle.loads(path.read_bytes())
    mesh, (lame, shear), grid = model.mesh, model.lame("eye"), netgen.meshing.Mesh(dim=3)
    corners = np.unique(mesh.cells[:, :4])
    grid.AddPoints(mesh.points[corners])
    groups = {name: mesh.face_nodes(faces)[:, :3] for name, faces in mesh.boundaries.items()}
    for name, nodes in {"eye": mesh.cells[:, [0, 2, 1, 3]], **groups}.items():
        dim, nodes = nodes.shape[1] - 1, np.ascontiguousarray(np.searchsorted(corners, nodes), np.int32)
        grid.AddElements(dim=dim, index=grid.AddRegion(name, dim=dim), data=nodes, base=0)
    grid = ng.Mesh(grid)
    area = model.nodal_areas("hole").sum()
    ng.SetNumThreads(2)
    start = time.perf_counter()
    with ng.TaskManager():
        space = ng.VectorH1(grid, order=2, dirichlet="end", wb_withedges=False)
        u, v = space.TnT()
        work = 2 * shear * ng.InnerProduct(ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v))) + lame * ng.div(u) * ng.div(v)
        stiffness = ng.BilinearForm(work * ng.dx, symmetric=True)
        bddc = ng.Preconditioner(stiffness, "bddc", inverse="sparsecholesky")
        stiffness.Assemble()
        forces = ng.LinearForm(FORCE / area * v[0] * ng.ds("hole")).Assemble()
        moved = ng.GridFunction(space)
        moved.vec.data = ng.krylovspace.CGSolver(stiffness.mat, bddc.mat, tol=1e-8, maxiter=2000) * forces.vec
    stretch = moved.components[0].vec.FV().NumPy()[: len(corners)].max()
    return {"seconds": time.perf_counter() - start, "unknowns": space.ndof, "stretch": stretch}


def run(command, folder):
    """Standard output, and the peak memory in GB. This process stays small, since a child starts with its size."""
    two_threads = os.environ | {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    with (folder / "errors").open("w") as errors:
        child = subprocess.Popen(command, cwd=folder, env=two_threads, stdout=subprocess.PIPE, stderr=errors, text=True)
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command} failed:\n{output[-1000:]}{(folder / 'errors').read_text()}")
    return output, gigabytes(usage)


def gigabytes(usage):
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def in_process(job, folder, name=""):
    output, memory = run([sys.executable, Path(__file__).resolve(), job.__name__, folder / name], folder)
    return json.loads(output.splitlines()[-1]) | {"memory": memory}


def calculix(folder, unknowns):
    start = time.perf_counter()
    _, memory = run(["ccx", "job"], folder)
    seconds = time.perf_counter() - start
    rows = [line.split() for line in (folder / "job.dat").read_text().splitlines()]
    stretch = max(float(row[1]) for row in rows if len(row) == 4)
    return {"seconds": seconds, "unknowns": unknowns, "stretch": stretch, "memory": memory}


def spread(values):
    return f"{median(values):.1f} ({min(values):.1f} to {max(values):.1f})"


def show(label, runs):
    seconds = spread([each["seconds"] for each in runs])
    print("{:<10}{unknowns:>10,}{:>24}{memory:>7.2f}{stretch:>13.5f}".format(label, seconds, **runs[0]), flush=True)


def main(folder, options):
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    in_process(prepare, folder)
    runs = defaultdict(list)
    for _ in range(options.runs):  # in turn, so that a slow spell of the machine falls on all alike
        for name in SIZES:
            runs[name].append(in_process(ours, folder, name))
        if find_spec("ngsolve"):
            runs["NGSolve"].append(in_process(ngsolve, folder, "medium"))
        if shutil.which("ccx") and not options.quick:
            runs["CalculiX"].append(calculix(folder, runs["medium"][0]["unknowns"]))

    def ratios(slower, faster):
        return spread([a["seconds"] / b["seconds"] for a, b in zip(runs[slower], runs[faster], strict=True)])

    print(f"Median and range of {options.runs} runs")
    print(f"{'Solver':<10}{'unknowns':>10}{'seconds':>24}{'GB':>7}{'stretch, mm':>13}")
    for name, each in runs.items():
        show("boltcad" if name in SIZES else name, each)
    print()
    for name, target in (("NGSolve", 4), ("CalculiX", 5)):
        over = f"{ratios(name, 'medium')} (target: at least {target})" if name in runs else "not run"
        print(f"Speed over {name}'s: {over}")
    small, medium, large = (runs[name][0] for name in SIZES)
    print(f"Memory at {medium['unknowns']:,} unknowns: {medium['memory']:.2f} GB (target: under 2)")
    growth = large["unknowns"] / small["unknowns"]
    added = (large["memory"] - large["idle"]) / (small["memory"] - small["idle"])
    print(
        f"{growth:.1f} times the unknowns take {ratios('large', 'small')} times the time "
        f"and {added:.1f} times the memory, beyond the {small['idle']:.2f} GB of the imports (target: about linear)"
    )


if __name__ == "__main__":
    if sys.argv[1:2] in (["prepare"], ["ours"], ["ngsolve"]):
        job = {each.__name__: each for each in (prepare, ours, ngsolve)}[sys.argv[1]]
        print(json.dumps(job(Path(sys.argv[2]))))
    else:
        parser = argparse.ArgumentParser(description=__doc__)
        parser.add_argument("--runs", type=int, default=5)
        parser.add_argument("--quick", action="store_true", help="leave out CalculiX, which takes a minute a run")
        with TemporaryDirectory() as scratch:
            main(Path(scratch), parser.parse_args())
