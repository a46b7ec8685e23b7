import builtins
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cadquery as cq
import gmsh
import numpy as np
import pytest
from fea_shapes import base, lug, rectangle, sector

from boltcad._base.errors import StageError
from boltcad.fea._mesh import mesher as _mesh
from boltcad.fea._mesh.mesher import Refinement, mesh_parts
from boltcad.fea._mesh.session import _pipe_signal_kept
from boltcad.fea._mesh.sizes import estimate_unknowns
from boltcad.fea._solver import MAX_UNKNOWNS, at, on_cylinder


def content(mesh, region=None):
    return mesh.element.volumes(mesh.points[mesh.cells[mesh.elements(region)]]).sum()


def edge_lengths(mesh, near, within):
    ends = mesh.points[mesh.cells[:, mesh.element.edges]].reshape(-1, 2, mesh.dim)
    return np.linalg.norm(ends[:, 0] - ends[:, 1], axis=1)[np.linalg.norm(ends.mean(axis=1) - near, axis=1) < within]


def same(one, other):
    return np.array_equal(one.points, other.points) and np.array_equal(one.cells, other.cells)


def test_curved_tetrahedra_fill_the_solid_with_their_nodes_in_order():
    mesh = mesh_parts({"eye": lug()}, 5)
    assert content(mesh) == pytest.approx(lug().Volume(), rel=1e-4)
    ends = mesh.points[mesh.cells[:, [[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]]]]
    assert np.linalg.norm(mesh.points[mesh.cells[:, 4:]] - ends.mean(axis=2), axis=2).max() < 0.6


@pytest.mark.parametrize("normal", [(0, 1, 0), (0, -1, 0)])
def test_a_section_in_another_plane_has_that_planes_coordinates(normal):
    face = cq.Face.makePlane(4, 4, (10, 0, 20), normal)
    mesh = mesh_parts({"section": face}, 2, refine=[Refinement((8, 22), 0.1)], plane="XZ")
    assert [*mesh.points.min(axis=0), *mesh.points.max(axis=0)] == pytest.approx([8, 18, 12, 22])
    assert content(mesh) == pytest.approx(16)
    assert edge_lengths(mesh, (8, 22), 0.15).mean() < 0.2


@pytest.mark.parametrize(
    "near",
    [
        (20, 0),
        cq.Edge.makeLine((20, -5, 0), (20, 5, 0)),
        rectangle(19, 21, -1, 1),
        cq.Solid.makeBox(2, 2, 2, (19, -1, -1)),
    ],
    ids=["point", "edge", "face", "box"],
)
def test_elements_grow_away_from_a_refinement(near):
    mesh = mesh_parts({"plate": rectangle(0, 60, -20, 20)}, 5, refine=[Refinement(near, 0.2)])
    assert edge_lengths(mesh, (20, 0), 0.4).mean() == pytest.approx(0.25, abs=0.1)
    assert edge_lengths(mesh, (55, 0), 8).mean() == pytest.approx(5, abs=1)
    assert content(mesh) == pytest.approx(2400)


def test_imprints_give_boundaries_their_ends_and_add_no_material():
    disc = cq.Face.makeFromWires(cq.Wire.makeCircle(3, (5, 5, 4), (0, 0, 1)))
    mesh = mesh_parts({"block": cq.Solid.makeBox(10, 10, 4)}, 4, imprint=[disc, rectangle(-5, 3, -5, 15)])
    mesh = mesh.with_boundary("seat", lambda p: at(z=4)(p) & (np.hypot(p[:, 0] - 5, p[:, 1] - 5) < 3.001))
    nodes, face = mesh.points[mesh.face_nodes(mesh.faces("seat"))], mesh.face_element
    assert (face.normals(nodes, face.points)[..., 2] @ face.weights).sum() == pytest.approx(9 * np.pi, rel=1e-3)
    assert content(mesh) == pytest.approx(400)

    marks = [cq.Vertex.makeVertex(3.3, 0, 0), cq.Vertex.makeVertex(7.1, 2.2, 0), cq.Edge.makeLine((1, 3, 0), (4, 3, 0))]
    flat = mesh_parts({"plate": rectangle(0, 10, 0, 5)}, 4, imprint=marks)
    assert all(at(x=x, y=y)(flat.points).any() for x, y in [(3.3, 0), (7.1, 2.2), (1, 3), (4, 3)])


def test_touching_parts_share_nodes_until_they_are_split():
    bonded = mesh_parts({"bush": sector(6, 8, 3), "eye": sector(8, 14, 3)}, 4).with_nodes(
        "seat", on_cylinder((0, 0), 8)
    )
    parted = bonded.split("bush")
    assert np.array_equal(np.intersect1d(bonded.nodes("bush"), bonded.nodes("eye")), bonded.nodes("seat"))
    assert not len(np.intersect1d(parted.nodes("bush"), parted.nodes("eye")))
    assert len(parted.nodes("seat")) == 2 * len(bonded.nodes("seat"))
    assert content(parted, "bush") == pytest.approx(np.pi / 4 * (64 - 36) * 3, rel=1e-3)


def test_elements_folded_by_a_tight_curve_are_mended(monkeypatch):
    def thin_wall():
        hole = cq.Solid.makeCylinder(9, 4, (0.8, 0, 0))
        return mesh_parts({"ring": cq.Solid.makeCylinder(10, 4).cut(hole)}, 10, per_turn=0)

    mended = thin_wall().split("ring")
    assert mended.jacobian_ratios().min() > 0
    # No face drops out of a boundary for having been straightened.
    walls = [on_cylinder((0.8, 0), 9), on_cylinder((0, 0), 10), at(z=0), at(z=4)]
    faces = [mended.with_boundary("wall", where).faces("wall") for where in walls]
    assert np.array_equal(np.sort(np.concatenate(faces)), mended.surface())
    monkeypatch.setattr(_mesh, "untangled", lambda mesh: mesh)
    assert thin_wall().jacobian_ratios().min() < 0


def test_meshes_repeat_exactly_from_any_thread_and_in_silence(capfd):
    def mesh(_=None):
        return mesh_parts({"eye": lug()}, 6, refine=[Refinement((0, 8, 0), 1)])

    with ThreadPoolExecutor(3) as pool:
        assert all(same(mesh(), other) for other in list(pool.map(mesh, range(3))))
    assert capfd.readouterr() == ("", "")
    assert not gmsh.isInitialized()


def test_a_callers_gmsh_session_and_ours_leave_each_other_alone():
    def their_node_count():
        gmsh.model.mesh.clear()
        gmsh.model.mesh.generate(2)
        return len(gmsh.model.mesh.getNodes()[0])

    alone = mesh_parts({"eye": base(lug())}, 4)
    options = {"General.Terminal": 0, "Mesh.RecombineAll": 1, "Mesh.MeshSizeFactor": 0.5, "Geometry.OCCScaling": 0.5}
    with _pipe_signal_kept():
        gmsh.initialize(interruptible=False)
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add("theirs")
        gmsh.model.add("spare")
        gmsh.model.setCurrent("theirs")
        gmsh.model.occ.addRectangle(0, 0, 0, 1, 1)
        gmsh.model.occ.synchronize()
        before = gmsh.model.list(), their_node_count()
        assert same(alone, mesh_parts({"eye": base(lug())}, 4))
        with pytest.raises(StageError, match='"a" and "b" overlap'):
            mesh_parts({"a": rectangle(0, 2, 0, 2), "b": rectangle(1, 3, 0, 2)}, 1)
        assert gmsh.model.getCurrent() == "theirs"
        assert {name: gmsh.option.getNumber(name) for name in options} == options
        assert (gmsh.model.list(), their_node_count()) == before
    finally:
        gmsh.finalize()


def test_a_missing_system_library_gives_the_line_to_install(monkeypatch):
    real, plate = builtins.__import__, rectangle(0, 1, 0, 1)

    def without_glu(name, *args, **options):
        if name == "gmsh":
            raise OSError("libGLU.so.1: cannot open shared object file")
        return real(name, *args, **options)

    monkeypatch.setattr(builtins, "__import__", without_glu)
    with pytest.raises(StageError, match=r"libGLU\.so\.1.*apt-get install libglu1-mesa"):
        mesh_parts({"plate": plate}, 1)


@pytest.mark.parametrize(
    ("part", "size", "refine"),
    [
        (lug(), 0.05, []),
        (base(lug()), 0.01, []),
        (lug(), 5, [Refinement(cq.Edge.makeCircle(8), 1e-4)]),
        (base(lug()), 5, [Refinement((0, 8), 0.01, within=10)]),
    ],
)
def test_a_mesh_past_the_limit_is_refused_before_gmsh_starts(part, size, refine, monkeypatch):
    monkeypatch.delattr(_mesh, "gmsh_model")
    with pytest.raises(StageError, match=r"past the limit of [\d,]+ for a .D model; use larger elements"):
        mesh_parts({"eye": part}, size, refine=refine)


def test_a_mesh_that_outgrows_its_estimate_is_refused_too(monkeypatch):
    monkeypatch.setitem(MAX_UNKNOWNS, 2, 1000)
    with pytest.raises(StageError, match="past the limit of 1,000"):
        mesh_parts({"eye": base(lug())}, 10, per_turn=300)


@pytest.mark.parametrize(
    ("part", "size", "refine"),
    [
        (base(lug()), 1, []),
        (base(lug()), 4, [Refinement(cq.Edge.makeCircle(8), 0.1)]),
        (lug(), 3, []),
        (lug(), 8, [Refinement(cq.Edge.makeCircle(8), 0.5)]),
    ],
)
def test_the_size_estimate_is_somewhat_low(part, size, refine):
    mesh = mesh_parts({"eye": part}, size, refine=refine)
    assert 0.25 < estimate_unknowns([part], mesh.dim, size, refine, cq.Plane.XY()) / mesh.unknowns <= 1


@pytest.mark.parametrize(
    ("parts", "size", "message"),
    [
        ({}, 1, "all faces or all solids"),
        ({"a": lug(), "b": rectangle(0, 1, 0, 1)}, 1, "all faces or all solids"),
        ({"a": rectangle(0, 1, 0, 1)}, float("nan"), "must be positive"),
        ({"a": cq.Face.makePlane(1, 1, dir=(1, 0, 0))}, 1, "do not lie in one plane"),
    ],
)
def test_what_cannot_be_meshed_is_named(parts, size, message):
    with pytest.raises(StageError, match=message):
        mesh_parts(parts, size)


@pytest.mark.skipif(os.name != "posix", reason="needs SIGPIPE")
def test_a_broken_pipe_after_meshing_raises_and_does_not_kill_the_process():
    script = """
import os
from boltcad.fea._mesh.session import gmsh_model

with gmsh_model({}):
    pass
reader, writer = os.pipe()
os.close(reader)
os.write(writer, b"x")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "BrokenPipeError" in done.stderr
