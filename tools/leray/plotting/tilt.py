"""What a mode with m >= 1 does to the flow, in three dimensions."""
from functools import partial
from typing import Any

import numpy
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

from ..fields import Sample, Table
from .marks import INK, image_rows
from .scene import SPEED_COLOURS, Scene
from .sheet import Bar, Panel, Sheet
from .slices import diameter

AZIMUTHS_OF_A_WAVE, LEAST_AZIMUTHS, RINGS = 16, 48, 24


def squared_speed(profile: Sample, mode: Sample, amplitude: complex, columns: Any) -> Table:
    """Of U + Re(amplitude v), in these columns of the scene."""
    parts = (profile.rho, mode.rho), (profile.z, mode.z), (profile.phi, mode.phi)
    return numpy.sum([(steady[:, columns] + (amplitude * wave[:, columns]).real)**2
                      for steady, wave in parts], axis=0)


def mean_height(scene: Scene, squares: Table) -> Table:
    """Of each column, weighted by the fourth power of the speed, which singles out a jet."""
    weights = squares**2
    return scene.z @ weights / numpy.maximum(weights.sum(axis=0), numpy.finfo(float).tiny)


def draw_surface(rho: Table, phi: Table, heights: Table, view: float, axes: Any) -> None:
    x, y = numpy.outer(numpy.cos(phi), rho), numpy.outer(numpy.sin(phi), rho)
    top = max(abs(heights).max(), 0.01 * rho[-1])
    shades = colormaps["RdBu_r"](0.5 + 0.4 * heights / top)
    surface = axes.plot_surface(x, y, heights, facecolors=shades, rstride=1, cstride=1, shade=False)
    surface.set(edgecolor="#555555", linewidth=0.15)
    axes.set(xlabel="$x$", ylabel="$y$", zlim=(-top, top))
    axes.set_box_aspect((1, 1, 0.4), zoom=1.0)
    axes.view_init(22, numpy.degrees(view))
    axes.locator_params(nbins=3)
    axes.tick_params(pad=-2)
    axes.grid(False)
    for axis in axes.xaxis, axes.yaxis, axes.zaxis:
        axis.labelpad = -5
        axis.pane.set_visible(False)


def draw_section(scene: Scene, squares: Table, axes: Axes) -> Any:
    speed = squares**0.5
    image = axes.imshow(speed, SPEED_COLOURS, PowerNorm(0.7, 0, speed.max() or 1), origin="lower",
                        extent=(-scene.width, scene.width, -scene.height, scene.height),
                        interpolation="bilinear")
    axes.axhline(0, color="gray", linewidth=0.6, linestyle=":")
    axes.plot(diameter(scene), mean_height(scene, squares), color=INK, linewidth=0.7)
    axes.set(xlabel="distance from the axis", ylabel="$z$")
    return image


def tilt(scene: Scene, profile: Sample, mode: Sample, m: int, sigma: float, title: str) -> Sheet:
    """The jet's middle as a surface, and the plane through the axis where that rises most."""
    phi = numpy.linspace(0, 2 * numpy.pi, max(LEAST_AZIMUTHS, AZIMUTHS_OF_A_WAVE * m) + 1)
    rings = numpy.linspace(0, len(scene.rho) - 1, RINGS).astype(int)
    heights = numpy.array([mean_height(scene, squared_speed(profile, mode, amplitude, rings))
                           for amplitude in sigma * numpy.exp(1j * m * phi)])
    highest = phi[:-1][heights[:-1].max(axis=1).round(9).argmax()]
    near, far = (squared_speed(profile, mode, sigma * numpy.exp(1j * m * azimuth), slice(None))
                 for azimuth in (highest, highest + numpy.pi))
    section = numpy.hstack([far[:, ::-1], near])
    rho = scene.rho[rings]
    return Sheet([
        Panel("height of the jet's middle, stretched",
              partial(draw_surface, rho, phi, heights, highest - 0.39 * numpy.pi),
              partial(image_rows, ("rho", rho), ("phi", phi), dict(z=heights)), 0.7,
              projection="3d"),
        Panel(rf"through the axis, towards $\varphi$ = {numpy.degrees(highest):.0f}°",
              partial(draw_section, scene, section),
              partial(image_rows, ("rho", diameter(scene)), ("z", scene.z),
                      dict(speed=section**0.5)),
              min(max(scene.height / scene.width, 0.15), 3), bar=Bar("speed"))], 2, title, main=1)
