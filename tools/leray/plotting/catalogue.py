"""Which figures each kind of file allows."""
from collections.abc import Sequence
from functools import partial

from ..branches import Diagram
from ..evolution import Evolution
from ..files import Content
from ..poisson import Poisson
from ..solutions import Solutions
from . import report_figures
from .branch_figures import batch_eigenvalues, bifurcation, branch_eigenvalues
from .drawing import Drawings, Settings
from .family_figures import run_figures, solution_figures
from .field_figures import field_figures
from .scene import Scene
from .slices import poisson_slices

ANIMATIONS = ("animation", "physical-animation")
FIGURES = ("profile", "eigenfunction", "overview", "perturbed", "vorticity", "slices", "decay",
           "solutions", "physical", "distance", *ANIMATIONS, "bifurcation", "eigenvalues",
           "history", "spectrum", "margins")
REPORTS = {"history": ("history", report_figures.history),
           "spectrum": ("spectrum", report_figures.spectrum),
           "verification": ("margins", report_figures.margins)}


def figures_of(content: Content, scene: Scene, settings: Settings,
               beside: Sequence[Evolution] = ()) -> Drawings:
    if isinstance(content, Solutions):
        return field_figures(content, scene, settings) | solution_figures(content, scene, settings)
    if isinstance(content, Evolution):
        return run_figures([content, *beside], scene, settings)
    if isinstance(content, Poisson):
        return {"slices": partial(poisson_slices, content)}
    if isinstance(content, Diagram):
        return {"bifurcation": partial(bifurcation, content),
                "eigenvalues": partial(branch_eigenvalues, content)}
    if content.kind == "batch":
        return {"eigenvalues": partial(batch_eigenvalues, content)}
    name, draw = REPORTS[content.kind]
    return {name: partial(draw, content.content)}
