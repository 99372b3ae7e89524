"""The figures of each profile and each eigenpair in a file."""
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

import numpy
from matplotlib.axes import Axes

from ..fields import Field, Sample, Table, blocks_of
from ..points import VectorField
from ..solutions import Solutions
from .marks import COLOURS, DASHES, MARKERS, add_grid, signed_number
from .scene import Scene, image_sheet, peak, speed
from .settings import Settings
from .sheet import Drawings, Panel, Row, Sheet
from .slices import slices
from .tilt import tilt

# Of a long list of claims, one figure shows no more fields than these.
MOST_COMPARED = 6


class Subject:
    """One field of a file, with its symbol. It is read and sampled only for a figure of it."""

    def __init__(self, scene: Scene, symbol: str, fields: Sequence[VectorField],
                 index: int) -> None:
        self.scene, self.symbol, self.fields, self.index = scene, symbol, fields, index
        self.wavenumber = 0

    @property
    def blocks(self) -> Sequence[Field]:
        return blocks_of(self.fields[self.index].blocks)

    @property
    def amplitude(self) -> Sample:
        return sampled(self)

    @property
    def plane(self) -> Sample:
        return self.amplitude.real()

    def is_plain(self) -> bool:
        """Whether it is real and axisymmetric, so that one half plane shows all of it."""
        return not any(map(numpy.iscomplexobj, vars(self.amplitude).values()))

    def plane_symbol(self) -> str:
        return self.symbol if self.is_plain() else rf"\mathrm{{Re}}\,{self.symbol}"

    def caption(self) -> str:
        """What a figure of the half plane leaves out."""
        if self.wavenumber == 0:
            return ""
        return (rf"${self.symbol}$ varies as $e^{{im\varphi}}$ with $m$ = {self.wavenumber}; "
                r"this is the half plane $\varphi$ = 0")


@lru_cache(4)  # enough for one figure, however many fields a file has
def sampled(field: Subject) -> Sample:
    return field.scene.sample(field.blocks)


def components(field: Subject) -> Sheet:
    scene, symbol, values = field.scene, field.symbol, field.amplitude
    parts = {rf"{{{symbol}}}_\rho": values.rho, f"{{{symbol}}}_z": values.z,
             rf"{{{symbol}}}_\varphi": values.phi}
    if field.is_plain():
        panels = scene.scalars([(f"${name}$", part) for name, part in parts.items()])
        return image_sheet(panels + scene.flows([(f"flow of ${symbol}$", values)]), 2)
    halves = [(f"Re ${name}$", part.real) for name, part in parts.items()]
    halves += [(f"Im ${name}$", part.imag) for name, part in parts.items()]
    return image_sheet(scene.scalars(halves), 3, field.caption())


def overview(profile: Subject, mode: Subject, eigenvalue: complex) -> Sheet:
    scene = profile.scene
    name = rf"${mode.plane_symbol()}$, $\lambda$ = {signed_number(eigenvalue, '.6f')}"
    panels = (scene.flows([(f"profile ${profile.symbol}$", profile.plane)])
              + scene.flows([(name, mode.plane)]))
    return Sheet(panels, 2, mode.caption())


def multiples(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Sequence[float]:
    """By default round ones, until sigma v is as large as U."""
    if sigmas:
        return sigmas
    top = peak(speed(profile.amplitude)) / (peak(speed(mode.amplitude)) or 1)
    return [float(f"{top / 5:.1g}") * step for step in (1, 2, 3, 5)]


def perturbed_name(profile: Subject, mode: Subject, sigma: float) -> str:
    return rf"${profile.symbol} {sigma:+g}\,{mode.plane_symbol()}$"


def perturbations(profile: Subject, mode: Subject,
                  sigmas: Sequence[float]) -> list[tuple[str, Sample]]:
    return [(perturbed_name(profile, mode, sigma), profile.plane.plus(sigma, mode.plane))
            for sigma in multiples(profile, mode, sigmas)]


def perturbed(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Sheet:
    fields = perturbations(profile, mode, sigmas)
    return image_sheet(profile.scene.flows(fields), 3 if len(fields) % 2 else 2, mode.caption())


def tilted(profile: Subject, mode: Subject, eigenvalue: complex, sigmas: Sequence[float]) -> Sheet:
    sigma = sigmas[0] if sigmas else multiples(profile, mode, ())[-1]
    title = (rf"{perturbed_name(profile, mode, sigma)}, with $m$ = {mode.wavenumber} and "
             rf"$\lambda$ = {signed_number(eigenvalue, '.6f')}")
    return tilt(profile.scene, profile.plane, mode.amplitude, mode.wavenumber, sigma, title)


def vorticities(scene: Scene, fields: Sequence[tuple[str, Sample]]) -> list[Panel]:
    return scene.scalars([(rf"$\omega_\varphi$ of {name}", field.vorticity)
                         for name, field in fields])


def first_few(count: int, what: str) -> str:
    return f"The first {MOST_COMPARED} of {count} {what}" if count > MOST_COMPARED else ""


def vorticity(scene: Scene, profiles: Sequence[Subject]) -> Sheet:
    fields = [(f"${profile.symbol}$", profile.plane) for profile in profiles[:MOST_COMPARED]]
    return image_sheet(vorticities(scene, fields), 3, first_few(len(profiles), "profiles"))


def mode_vorticity(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Sheet:
    scene = profile.scene
    compared = [(f"${profile.symbol}$", profile.plane), perturbations(profile, mode, sigmas)[0]]
    return image_sheet(vorticities(scene, compared)
                       + vorticities(scene, [(f"${mode.plane_symbol()}$", mode.plane)]),
                       3, mode.caption())


def decay_curves(fields: Sequence[Subject],
                 by_degree: bool) -> Iterator[tuple[str, Table, Table, int, int]]:
    """The label, the degrees and the largest coefficients, and which field and table it is."""
    for number, field in enumerate(fields):
        for block in field.blocks:
            parity = ""
            if len(field.blocks) > 1:
                parity = " odd" if block.odd else " even"
            tables = zip(("poloidal", "toroidal", "pressure"), block.first_degrees(),
                         (block.poloidal, block.toroidal, block.pressure))
            for index, (name, first_degree, table) in enumerate(tables):
                if not table.any():
                    continue
                sizes = abs(table).max(axis=1 if by_degree else 0)
                degrees = numpy.arange(len(sizes))
                yield (f"${field.symbol}$,{parity} {name}",
                       first_degree + 2 * degrees if by_degree else degrees, sizes, number,
                       index + 3 * (parity == " odd"))


def decay_panel(fields: Sequence[Subject], by_degree: bool) -> Panel:
    curves = list(decay_curves(fields, by_degree))

    def draw(axes: Axes) -> None:
        for label, degrees, sizes, field, table in curves:
            axes.plot(degrees, numpy.ma.masked_equal(sizes, 0), label=label, linewidth=0.9,
                      color=COLOURS[table], marker=MARKERS[table], markersize=3.5,
                      markevery=max(len(sizes) // 6, 1), linestyle=DASHES[field % len(DASHES)])
        axes.set(xlabel="Legendre degree $l$" if by_degree else "Chebyshev degree $n$",
                 ylabel="largest coefficient", yscale="log")
        add_grid(axes)

    def rows() -> Iterator[Row]:
        for label, degrees, sizes, *_ in curves:
            for degree, size in zip(degrees, sizes):
                yield dict(series=label.replace("$", ""), degree=degree, coefficient=size)

    return Panel("", draw, rows)


def decay(fields: Sequence[Subject]) -> Sheet:
    shown = fields[:MOST_COMPARED]
    return Sheet([decay_panel(shown, True), decay_panel(shown, False)], 2,
                 first_few(len(fields), "fields"))


def subjects(scene: Scene, letter: str, fields: Sequence[VectorField]) -> list[Subject]:
    return [Subject(scene, f"{letter}^{{({index + 1})}}" if len(fields) > 1 else letter, fields,
                    index) for index in range(len(fields))]


def numbered(name: str, index: int) -> str:
    return f"{name}-{index + 1}" if index else name


def mode_figures(profile: Subject, mode: Subject, eigenvalue: complex,
                 settings: Settings) -> Drawings:
    figures: Drawings = {"eigenfunction": partial(components, mode),
                         "overview": partial(overview, profile, mode, eigenvalue),
                         "perturbed": partial(perturbed, profile, mode, settings.sigma),
                         "vorticity": partial(mode_vorticity, profile, mode, settings.sigma)}
    if mode.wavenumber:
        figures["slices"] = lambda: slices(mode.scene, mode.symbol, mode.amplitude,
                                           mode.wavenumber, eigenvalue, settings.slice)
        figures["tilt"] = partial(tilted, profile, mode, eigenvalue, settings.sigma)
    return figures


def field_figures(file: Solutions, scene: Scene, settings: Settings) -> Drawings:
    profiles = subjects(scene, "U", file.profiles)
    modes = subjects(scene, "v", file.modes)
    figures: Drawings = {numbered("profile", index): partial(components, profile)
                         for index, profile in enumerate(profiles)}
    for index, (mode, pair) in enumerate(zip(modes, file.modes)):
        mode.wavenumber = pair.wavenumber
        for name, figure in mode_figures(profiles[pair.profile], mode, pair.eigenvalue,
                                         settings).items():
            figures[numbered(name, index)] = figure
    if not modes:
        figures["vorticity"] = partial(vorticity, scene, profiles)
    figures["decay"] = partial(decay, profiles + modes)
    return figures
