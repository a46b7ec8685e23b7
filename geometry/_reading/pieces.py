"""The solids of an assembly with their names and places, from a STEP file's tree or from CadQuery objects."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeSolid
from OCP.TopAbs import TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location

from boltcad._base import limits
from boltcad._base.arrays import Array
from boltcad._base.errors import InputError
from boltcad._base.names import part_name
from boltcad._input.step_file import require_few

_LEAST_FACES = 6  # of an open shell that is taken for a damaged solid

# What a translator calls a thing that had no name, and what a CAD system calls one that nobody named.
_NO_NAME = re.compile(
    r"(solid|compound|(?-i:SHELL|Shell)|unnamed|none|nauo\d*|open cascade step.*|=>.*|[\da-f/-]{36}.*|\d{0,3})", re.I
)
_DEFAULT_NAME = re.compile(r"(part ?body|body|solid|volume|körper|volumenkörper|corps|component|part)[ _.]?\d*", re.I)


@dataclass(eq=False)
class Node:
    """A product: its own shape, and the products placed in it, each with the name of that placement."""

    name: str
    shape: cq.Shape | None = None
    children: list[tuple[str, "Node", Array]] = field(default_factory=list)
    description: str = ""


@dataclass(frozen=True, eq=False)
class Piece:
    """A solid in its place. Pieces that are the same solid have equal `solid`s."""

    name: str
    product: str
    label: str  # every name that may tell what it is
    solid: cq.Solid
    matrix: Array  # (4, 4)


def matrix_of(location: TopLoc_Location) -> Array:
    transform = location.Transformation()
    return np.array([*([transform.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)), (0, 0, 0, 1)])


def tree_of(source: object) -> Node:
    """The tree of a CadQuery assembly, of shapes, or of a list or dict of them."""
    known: dict[tuple[int, str], tuple[Node, object]] = {}  # with the object itself, so that its id stays its own

    def node(item: object, name: str = "") -> Node:
        if (id(item), name) not in known:
            known[id(item), name] = _node(item, name, node), item
        return known[id(item), name][0]

    return node(source)


def _node(source: object, name: str, node: Callable[[object, str], Node]) -> Node:
    def holding(title: str, items: Iterable[tuple[object, str]]) -> Node:
        return Node(title, None, [("", node(*item), np.eye(4)) for item in items])

    if isinstance(source, cq.Assembly):
        inner = holding(
            name or source.name, ((each, "") for each in (source.obj, *source.children) if each is not None)
        )
        return Node(inner.name, None, [("", inner, matrix_of(source.loc.wrapped))])
    if isinstance(source, cq.Shape):
        return Node(name, source)
    if isinstance(source, cq.Workplane):
        return holding(name, ((each, "") for each in source.vals() if isinstance(each, cq.Shape)))
    if isinstance(source, Mapping):
        return holding(name, ((each, str(key)) for key, each in source.items()))
    if isinstance(source, Sequence) and not isinstance(source, str | bytes):
        return holding(name, ((each, "") for each in source))
    raise InputError(
        f"cannot inspect a {type(source).__name__}; pass the path of a STEP file, "
        "or a CadQuery Assembly, Workplane or Shape, or a list or dict of those"
    )


class Walk:
    """Takes each product's shape apart once, however often it is placed."""

    def __init__(self) -> None:
        self._solids: dict[Node, list[tuple[cq.Solid, Array]]] = {}
        self._counts: dict[Node, int] = {}
        self.hollow: dict[str, None] = {}  # products that have surfaces and no solid

    def pieces(self, root: Node) -> list[Piece]:
        require_few(self._count(root, root.name))
        return list(self._placed(root, "", np.eye(4), [], root.name))

    def _count(self, node: Node, owner: str) -> int:
        if node not in self._counts:
            owner = owner if _NO_NAME.fullmatch(node.name.strip()) else node.name
            own = self._solids[node] = _solids_in(node.shape) if node.shape else []
            self._counts[node] = len(own) + sum(self._count(child, owner) for _, child, _ in node.children)
            if node.shape and not own and node.shape.Faces():
                self.hollow[part_name(owner)] = None
        return self._counts[node]

    def _placed(self, node: Node, usage: str, matrix: Array, names: list[str], owner: str) -> Iterator[Piece]:
        """`names` are those of the products above that hold nothing else, and `owner` is the nearest real name."""
        product = "" if _NO_NAME.fullmatch(node.name.strip()) else node.name.strip()
        names = [*filter(None, [_own_name(usage.strip(), product), product]), *names]
        owner = names[0] if names else owner
        for solid, place in self._solids[node]:
            real = [name for name in names if not _DEFAULT_NAME.fullmatch(name)] or names or [owner]
            name = part_name("" if _NO_NAME.fullmatch(real[0]) else real[0])[: limits.NAME_LENGTH]
            label = (
                " | ".join(dict.fromkeys(filter(None, [*real, node.description])))[: 5 * limits.NAME_LENGTH]
                if self._counts[node] == 1
                else ""
            )
            yield Piece(
                name,
                part_name(product)[: limits.NAME_LENGTH] if product in real else name,
                label,
                solid,
                matrix @ place,
            )
        for usage, child, place in node.children:
            if self._counts[child]:
                alone = self._counts[child] == self._counts[node] == 1
                yield from self._placed(child, usage, matrix @ place, names if alone else [], owner)


def _own_name(usage: str, product: str) -> str:
    """The name of a placement, unless it is only the product's with a number."""
    if not usage.isprintable() or not re.search(r"[^\W\d_]{3}|^\w+$", usage):  # some translators leave rubbish here
        return ""
    stem = re.sub(r"[ _:.<-]*\d+>?$", "", usage).casefold()
    return "" if _NO_NAME.fullmatch(usage) or (product and product.casefold().startswith(stem)) else usage


def _solids_in(shape: cq.Shape) -> list[tuple[cq.Solid, Array]]:
    """Each solid at its own origin, with its place.

    A shell counts as one if it is closed, or may once have been.
    """
    solids = []
    for kind, outside in ((TopAbs_SOLID, ()), (TopAbs_SHELL, (TopAbs_SOLID,))):
        explorer = TopExp_Explorer(shape.wrapped, kind, *outside)
        while explorer.More():
            found = explorer.Current()
            if kind == TopAbs_SOLID:
                solids.append((cq.Solid(found.Located(TopLoc_Location())), matrix_of(found.Location())))
            elif BRep_Tool.IsClosed_s(found) or found.NbChildren() >= _LEAST_FACES:
                solids.append((cq.Solid(BRepBuilderAPI_MakeSolid(cq.Shell(found).wrapped).Solid()), np.eye(4)))
            explorer.Next()
    return solids
