"""Materials and bolt grades, as the catalogue hands them out. Stresses in MPa."""

from dataclasses import dataclass, replace


@dataclass(frozen=True, kw_only=True)
class Material:
    """An isotropic material. A property that is None is not known, and what needs it is not checked."""

    name: str
    modulus: float
    poisson: float
    yield_strength: float | None = None
    ultimate: float | None = None
    shear: float | None = None  # ultimate shear strength
    shear_assumed: bool = False  # it is a share of the ultimate, for want of a listed figure
    surface_pressure: float | None = None  # what a head or nut may press on it
    elongation: float | None = None  # a fraction
    density: float | None = None  # kg/m³
    expansion: float | None = None  # 1/K
    rated_thickness: float | None = None  # the strengths hold up to this thickness
    thicker: tuple[tuple[float, float], ...] = ()  # greater thicknesses, each with the yield strength up to it
    family: str = "other"  # or a metal's, such as "steel", "stainless" or "aluminium"
    source: str = ""

    @property
    def strength(self) -> float | None:
        """The stress at which it yields, or else breaks."""
        return self.yield_strength or self.ultimate

    @property
    def shear_source(self) -> str:
        if self.shear_assumed and self.shear and self.ultimate:
            return f"taken as {self.shear / self.ultimate:.3g} of the ultimate strength"
        return self.source

    def at_thickness(self, thickness: float) -> "Material":
        """With the lower yield strength of thicker plate, as far as that is listed."""
        if not (self.thicker and self.rated_thickness and thickness > self.rated_thickness):
            return self
        up_to, strength = next((step for step in self.thicker if thickness <= step[0]), self.thicker[-1])
        return replace(self, yield_strength=strength, rated_thickness=up_to)


@dataclass(frozen=True, kw_only=True)
class Grade:
    """The strengths of a bolt of one size."""

    name: str  # "8.8", "SAE 8"
    proof: float
    yield_strength: float
    ultimate: float
    endurance: float | None = None  # fully corrected, for rolled threads
    shear: float | None = None  # ultimate shear strength
    material: Material  # for modulus, density and expansion
    source: str = ""
    caution: str = ""  # set when the size lies outside what the standard specifies
