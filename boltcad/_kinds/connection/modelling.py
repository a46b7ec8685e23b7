"""From a connection's design to what the finite elements are given."""

from boltcad._base.errors import InputError
from boltcad._design.connection import ChosenFaces, ConnectionDesign, OwnPart, PlacedBolt
from boltcad._input.joints.connection import ConnectionJoint
from boltcad._methods.bolt_terms import STRESS_AREA, shank_area
from boltcad._methods.seats import seat_area, seats_of, spread_diameter
from boltcad._methods.springs import resilience_of_springs
from boltcad._methods.vdi2230.assembly import stress_diameter

from .parts import part_table
from .setup import Area, Body, Bolt, BoltEnd, Hold, Pair, Setup


def model_key(joint: ConnectionJoint, design: ConnectionDesign) -> object:
    """Equal for two connections that differ only in what needs no new mesh, such as load, preload and method."""
    contact = joint.contact.friction, joint.contact.seat_friction, joint.contact.tolerance
    seals = tuple(_seals(joint, part) for part in design.parts)
    return design, contact, seals, joint.fea.fineness, tuple(support.rigid for support in joint.supports)


def setup_of(joint: ConnectionJoint, design: ConnectionDesign) -> Setup:
    def area(chosen: ChosenFaces) -> Area:
        return Area(chosen.part, chosen.faces)

    if any(part.solid is None for part in design.parts):
        raise InputError("a stored result holds no solids; check the joint file again")
    assert joint.contact.friction
    bonds = {frozenset((part.name, other)): (part.name, other) for part in design.parts for other in part.bonded}
    return Setup(
        bodies=[_body(joint, part) for part in design.parts],
        bolts=[_bolt(bolt, joint.contact.seat_friction) for bolt in design.bolts],
        holds=[Hold(area(chosen), table.rigid) for chosen, table in zip(design.supports, joint.supports, strict=True)],
        loaded=[area(chosen) for chosen in design.loaded],
        friction=joint.contact.friction,
        pairs=[Pair(names, bonded=True) for names in bonds.values()],
        tolerance=joint.contact.tolerance,
        fineness=joint.fea.fineness,
    )


def _seals(joint: ConnectionJoint, part: OwnPart) -> bool:
    return bool(part_table(joint, part.name, part.product).gasket)


def _body(joint: ConnectionJoint, part: OwnPart) -> Body:
    material = part.material
    return Body(
        part.name, part.solid, material.modulus, material.poisson, material.expansion or 0.0, _seals(joint, part)
    )


def ends_of(bolt: PlacedBolt) -> tuple[BoltEnd, BoltEnd]:
    """Washers are not meshed: each only widens its seat."""
    fastener, layers = bolt.fastener, bolt.layers
    faces = [
        spread_diameter(seat.face, seat.washer.thickness, seat.washer.outer) if seat.washer else seat.face
        for seat in seats_of(bolt.clamp)
    ]
    through = sum(layer.thickness + layer.gap for layer in (layers[:-1] if fastener.tapped else layers))
    head = BoltEnd("flat", layers[0].name, bolt.at(fastener.counterbore), faces[0])
    if fastener.bolt.head_angle:
        head = BoltEnd("cone", head.body, head.point, faces[0], fastener.bolt.cone_depth(fastener.hole))
    if fastener.tapped:
        return head, BoltEnd("thread", layers[-1].name, bolt.at(through), depth=fastener.engagement(layers))
    return head, BoltEnd("flat", layers[-1].name, bolt.at(through), faces[1])


def _bolt(bolt: PlacedBolt, friction: float) -> Bolt:
    fastener, thread = bolt.fastener, bolt.fastener.bolt.thread
    grip, material = fastener.clamped_length(bolt.layers) - fastener.sunk, fastener.grade.material
    plain, area = min(fastener.bolt.plain_length, grip), STRESS_AREA[thread.system](thread.diameter, thread.pitch)
    flexure = (plain / thread.diameter**4 + (grip - plain) / stress_diameter(area) ** 4) / grip
    stretch = plain / shank_area(thread.diameter) + (grip - plain + _in_the_ends(bolt)) / area
    return Bolt(
        bolt.name,
        *ends_of(bolt),
        diameter=thread.diameter,
        bending_diameter=flexure**-0.25,
        stiffness=1 / (stretch / material.modulus + _resilience_of_washers(bolt)),
        modulus=material.modulus,
        friction=friction,
        expansion=material.expansion or 0.0,
    )


def _in_the_ends(bolt: PlacedBolt) -> float:
    """Half of the head and of the engaged thread, up to a diameter of it, stretch with the bolt.

    That is near a solid bolt of the stress area. VDI's is a fifth softer, and so would be prised less.
    """
    fastener = bolt.fastener
    head = fastener.head_nut.height if fastener.head_nut else fastener.bolt.head_height
    return (head + min(fastener.engagement(bolt.layers), fastener.bolt.thread.diameter)) / 2


def _resilience_of_washers(bolt: PlacedBolt) -> float:
    modulus = bolt.fastener.washer_material.modulus
    plain = [(seat.face, seat.washer) for seat in seats_of(bolt.clamp) if seat.washer and not seat.washer.is_spring]
    squeezed = sum(washer.thickness / (modulus * seat_area(face, washer.inner)) for face, washer in plain)
    return squeezed + resilience_of_springs(bolt.fastener)
