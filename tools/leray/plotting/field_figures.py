"""The figures of each profile and each eigenpair in a file."""
from collections.abc import Sequence
from functools import cached_property, partial

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..fields import Blocks, Sample, blocks_of
from ..points import VectorField
from ..solutions import Solutions
from .drawing import Drawings, Settings
from .layout import add_letters, signed_number
from .scene import Panel, Scene, peak, speed
from .slices import slices


class Subject:
    """A field with its symbol. It is sampled when first drawn."""

    def __init__(self, scene: Scene, symbol: str, field: Blocks) -> None:
        self.scene, self.symbol, self.blocks = scene, symbol, blocks_of(field)
        self.wavenumber = self.blocks[0].wavenumber

    @cached_property
    def amplitude(self) -> Sample:
        return self.scene.sample(self.blocks)

    @cached_property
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


def components(field: Subject) -> Figure:
    scene, symbol, values = field.scene, field.symbol, field.amplitude
    parts = {rf"{{{symbol}}}_\rho": values.rho, f"{{{symbol}}}_z": values.z,
             rf"{{{symbol}}}_\varphi": values.phi}
    if field.is_plain():
        panels = scene.scalars([(f"${name}$", part) for name, part in parts.items()], 1)
        return scene.arrange(2, panels + scene.flows([(f"streamlines of ${symbol}$", values)], 1))
    halves = [(f"Re ${name}$", part.real) for name, part in parts.items()]
    halves += [(f"Im ${name}$", part.imag) for name, part in parts.items()]
    return scene.arrange(3, scene.scalars(halves, 3), field.caption())


def overview(profile: Subject, mode: Subject, eigenvalue: complex) -> Figure:
    scene = profile.scene
    name = rf"${mode.plane_symbol()}$, $\lambda$ = {signed_number(eigenvalue, '.6f')}"
    return scene.arrange(2, scene.flows([(f"profile ${profile.symbol}$", profile.plane)], 1, "")
                         + scene.flows([(name, mode.plane)], 1), mode.caption())


def perturbations(profile: Subject, mode: Subject,
                  sigmas: Sequence[float]) -> list[tuple[str, Sample]]:
    """U + sigma Re v by name; by default for round sigmas, until the two are equally large."""
    if not sigmas:
        top = peak(speed(profile.amplitude)) / (peak(speed(mode.amplitude)) or 1)
        sigmas = [float(f"{top / 5:.1g}") * step for step in (1, 2, 3, 5)]
    return [(rf"${profile.symbol} {sigma:+g}\,{mode.plane_symbol()}$",
             profile.plane.plus(sigma, mode.plane)) for sigma in sigmas]


def perturbed(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Figure:
    fields = perturbations(profile, mode, sigmas)
    columns = 1 if len(fields) % 2 else 2
    return profile.scene.arrange(columns, profile.scene.flows(fields, columns), mode.caption())


def vorticities(scene: Scene, fields: Sequence[tuple[str, Sample]]) -> list[Panel]:
    return scene.scalars([(rf"$\omega_\varphi$ of {name}", field.vorticity)
                         for name, field in fields], len(fields))


def vorticity(scene: Scene, profiles: Sequence[Subject]) -> Figure:
    return scene.arrange(len(profiles), vorticities(
        scene, [(f"${profile.symbol}$", profile.plane) for profile in profiles]))


def mode_vorticity(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Figure:
    scene = profile.scene
    compared = [(f"${profile.symbol}$", profile.plane), perturbations(profile, mode, sigmas)[0]]
    return scene.arrange(3, vorticities(scene, compared)
                         + vorticities(scene, [(f"${mode.plane_symbol()}$", mode.plane)]),
                         mode.caption())


def draw_decay(by_degree: Axes, by_order: Axes, field: Subject, line_style: str) -> None:
    for block in field.blocks:
        parity = "" if len(field.blocks) == 1 else " odd" if block.odd else " even"
        tables = zip(("poloidal", "toroidal", "pressure"), block.first_degrees(),
                     (block.poloidal, block.toroidal, block.pressure))
        for index, (name, first_degree, table) in enumerate(tables):
            if table.any():
                size = numpy.ma.masked_equal(abs(table), 0)
                colour = f"C{index + 3 * (parity == ' odd')}"
                style = dict(color=colour, linewidth=1, linestyle=line_style)
                by_degree.plot(first_degree + 2 * numpy.arange(len(table)), size.max(axis=1),
                               label=f"${field.symbol}$,{parity} {name}", **style)
                by_order.plot(size.max(axis=0), **style)


def decay(fields: Sequence[Subject]) -> Figure:
    figure = Figure((9.8, 3.8), layout="constrained")
    by_degree, by_order = figure.subplots(1, 2, sharey=True)
    for index, field in enumerate(fields):
        draw_decay(by_degree, by_order, field, ("-", "--", ":", "-.")[index % 4])
    by_degree.set(xlabel="Legendre degree $l$", ylabel="largest coefficient", yscale="log")
    by_order.set(xlabel="Chebyshev degree $n$")
    if by_degree.lines:
        by_degree.legend(fontsize="small")
    by_degree.grid(alpha=0.3)
    by_order.grid(alpha=0.3)
    add_letters(figure.axes)
    return figure


def subjects(scene: Scene, letter: str, fields: Sequence[VectorField]) -> list[Subject]:
    return [Subject(scene, f"{letter}^{{({number})}}" if len(fields) > 1 else letter, field.blocks)
            for number, field in enumerate(fields, 1)]


def numbered(name: str, index: int) -> str:
    return f"{name}-{index + 1}" if index else name


def mode_figures(profile: Subject, mode: Subject, eigenvalue: complex,
                 settings: Settings) -> Drawings:
    figures: Drawings = {"eigenfunction": partial(components, mode),
                         "overview": partial(overview, profile, mode, eigenvalue),
                         "perturbed": partial(perturbed, profile, mode, settings.sigmas),
                         "vorticity": partial(mode_vorticity, profile, mode, settings.sigmas)}
    if mode.wavenumber:
        figures["slices"] = lambda: slices(mode.scene, mode.symbol, mode.amplitude,
                                           mode.wavenumber, eigenvalue, settings.slice)
    return figures


def field_figures(file: Solutions, scene: Scene, settings: Settings) -> Drawings:
    profiles = subjects(scene, "U", file.profiles)
    modes = subjects(scene, "v", file.modes)
    figures: Drawings = {numbered("profile", index): partial(components, profile)
                         for index, profile in enumerate(profiles)}
    for index, (mode, pair) in enumerate(zip(modes, file.modes)):
        for name, figure in mode_figures(profiles[pair.profile], mode, pair.eigenvalue,
                                         settings).items():
            figures[numbered(name, index)] = figure
    if not modes:
        figures["vorticity"] = partial(vorticity, scene, profiles)
    figures["decay"] = partial(decay, profiles + modes)
    return figures
