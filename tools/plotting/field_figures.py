"""The figures that come from a certificate."""
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .certificate import Certificate, Eigenpair
from .fields import Blocks, Sample, blocks_of
from .scene import Panel, Scene, speed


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
    panels: list[Panel]
    if field.is_plain():
        panels = [partial(scene.signed, f"${name}$", part) for name, part in parts.items()]
        panels.append(partial(scene.flow, f"streamlines and speed of ${symbol}$", values))
        return scene.arrange(2, panels)
    panels = [partial(scene.signed, f"Re ${name}$", part.real) for name, part in parts.items()]
    panels += [partial(scene.signed, f"Im ${name}$", part.imag) for name, part in parts.items()]
    return scene.arrange(3, panels, field.caption())


def overview(profile: Subject, mode: Subject, eigenvalue: complex) -> Figure:
    scene = profile.scene
    value = f"{eigenvalue:.6f}".replace("j", "i").replace("-", "\N{MINUS SIGN}")
    return scene.arrange(2, [
        partial(scene.flow, f"profile ${profile.symbol}$", profile.plane),
        partial(scene.flow, rf"eigenfunction ${mode.plane_symbol()}$, $\lambda$ = {value}",
                mode.plane)], mode.caption())


def perturbations(profile: Subject, mode: Subject,
                  sigmas: Sequence[float]) -> list[tuple[str, Sample]]:
    """U + sigma Re v by name; by default for round sigmas, until the two are equally large."""
    if not sigmas:
        peak = profile.scene.peak
        top = peak(speed(profile.amplitude)) / (peak(speed(mode.amplitude)) or 1)
        sigmas = [float(f"{top / 5:.1g}") * step for step in (1, 2, 3, 5)]
    return [(rf"{profile.symbol} {sigma:+g}\,{mode.plane_symbol()}",
             profile.plane.plus(sigma, mode.plane)) for sigma in sigmas]


def perturbed(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Figure:
    panels = [partial(profile.scene.flow, f"${name}$", field)
              for name, field in perturbations(profile, mode, sigmas)]
    return profile.scene.arrange(1 if len(panels) % 2 else 2, panels, mode.caption())


def vorticity(scene: Scene, fields: Sequence[tuple[str, Sample]], caption: str = "") -> Figure:
    return scene.arrange(len(fields), [
        partial(scene.signed, rf"$\omega_\varphi$ of ${name}$", field.vorticity)
        for name, field in fields], caption)


def mode_vorticity(profile: Subject, mode: Subject, sigmas: Sequence[float]) -> Figure:
    fields = [(profile.symbol, profile.plane), (mode.plane_symbol(), mode.plane),
              perturbations(profile, mode, sigmas)[0]]
    return vorticity(profile.scene, fields, mode.caption())


def solutions(scene: Scene, profiles: Sequence[Subject]) -> Figure:
    """Each profile, and its mirror image where that is another one with the same far field."""
    panels = []
    for profile in profiles:
        panels.append(partial(scene.flow, f"${profile.symbol}$", profile.plane))
        odd = [block for block in profile.blocks if block.odd]
        if odd and not odd[0].far_field.any():
            panels.append(partial(scene.flow, f"the mirror image of ${profile.symbol}$",
                                  profile.plane.plus(-2, scene.sample(odd))))
    return scene.arrange(len(panels), panels)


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
    return figure


def subjects(scene: Scene, letter: str, fields: Sequence[Blocks]) -> list[Subject]:
    return [Subject(scene, f"{letter}^{{({number})}}" if len(fields) > 1 else letter, field)
            for number, field in enumerate(fields, 1)]


def numbered(name: str, index: int) -> str:
    return f"{name}-{index + 1}" if index else name


def mode_figures(profile: Subject, mode: Subject, pair: Eigenpair,
                 sigmas: Sequence[float]) -> dict[str, Callable[[], Figure]]:
    return {"eigenfunction": partial(components, mode),
            "overview": partial(overview, profile, mode, pair.value),
            "perturbed": partial(perturbed, profile, mode, sigmas),
            "vorticity": partial(mode_vorticity, profile, mode, sigmas)}


def certificate_figures(certificate: Certificate, scene: Scene,
                        sigmas: Sequence[float]) -> dict[str, Callable[[], Figure]]:
    """The figures that the certificate allows, by name, yet to be drawn."""
    profiles = subjects(scene, "U", certificate.profiles)
    modes = subjects(scene, "v", [pair.function for pair in certificate.eigenpairs])
    figures: dict[str, Callable[[], Figure]] = {
        numbered("profile", index): partial(components, profile)
        for index, profile in enumerate(profiles)}
    for index, (mode, pair) in enumerate(zip(modes, certificate.eigenpairs)):
        for name, figure in mode_figures(profiles[pair.profile], mode, pair, sigmas).items():
            figures[numbered(name, index)] = figure
    if not modes:
        figures["vorticity"] = lambda: vorticity(
            scene, [(profile.symbol, profile.plane) for profile in profiles])
    if len(profiles) > 1:
        figures["solutions"] = partial(solutions, scene, profiles)
    figures["decay"] = partial(decay, profiles + modes)
    return figures
