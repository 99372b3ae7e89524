"""Which figures each kind of result allows."""
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ..branches import Diagram
from ..errors import InputError
from ..evolution import Evolution
from ..files import Content
from ..neutral_curves import StabilityMap
from ..poisson_model import Poisson
from ..reports import Batch, History
from ..solutions import Solutions
from ..spectra import Crossing, Spectrum
from ..verification import Verification
from .branch_figures import bifurcation
from .datum import datum_title
from .eigenvalue_figures import batch_eigenvalues, branch_eigenvalues
from .family_figures import run_figures, solution_figures
from .field_figures import field_figures
from .map_figures import stability_map
from .proved_figures import proved_bifurcation
from .report_figures import history, margins
from .scene import Scene
from .settings import Settings
from .sheet import Drawing, Drawings, Film, Sheet
from .slices import poisson_slices
from .spectrum_figures import check_counts, check_same_problem, counts, factors_of, spectrum
from .theorems import Reports, place

ANIMATIONS = ("animation", "physical-animation")
FIGURES = ("profile", "eigenfunction", "overview", "perturbed", "vorticity", "slices", "tilt",
           "decay", "solutions", "physical", "distance", *ANIMATIONS, "bifurcation", "eigenvalues",
           "map", "history", "spectrum", "counts", "margins")


def under(heading: Callable[[], str], figures: Drawings) -> Drawings:
    """The same figures, with a first line in their titles."""
    def titled(line: str, sheet: Sheet) -> Sheet:
        return replace(sheet, title="\n".join(filter(None, [line, sheet.title])))

    def draw(figure: Callable[[], Drawing]) -> Drawing:
        drawing, line = figure(), heading()
        if isinstance(drawing, Film):
            sheets = drawing.sheets
            return Film(lambda: (titled(line, sheet) for sheet in sheets()))
        return titled(line, drawing)

    return {name: partial(draw, figure) for name, figure in figures.items()}


def heading_of(content: Solutions | Evolution | Spectrum | Verification, settings: Settings) -> str:
    title = datum_title(content.far_field, settings)
    if isinstance(content, Crossing):
        return f"{title}\nThe spectrum at the crossing, the factor {content.factor:.6g}".strip()
    if isinstance(content, Solutions) and content.factors != (1, 1):
        return (f"{title}, times each factor from {content.factors[0]:g} to "
                f"{content.factors[1]:g}. A field is drawn at the middle of its piece")
    if isinstance(content, Verification) and factors_of(content) != (1, 1):
        return "{}, times each factor from {} to {}".format(title, *factors_of(content))
    return title


def datum_figures(content: Solutions | Evolution | Spectrum | Verification, scene: Scene,
                  settings: Settings, beside: Sequence[Evolution],
                  proof: Verification | None) -> Drawings:
    """Those of a result that has one far field."""
    if isinstance(content, Solutions):
        return field_figures(content, scene, settings) | solution_figures(content, scene, settings)
    if isinstance(content, Evolution):
        return run_figures([content, *beside], scene, settings)
    if isinstance(content, Verification):
        figures: Drawings = {"margins": partial(margins, content)}
        if content.content.get("counts") is not None and content.proved:
            figures["counts"] = partial(counts, content, None)
        return figures
    figures = {"spectrum": partial(spectrum, content)}
    if proof is not None:
        check_counts(proof)
        check_same_problem(content, proof)
        figures["counts"] = partial(counts, proof, content)
    return figures


def diagram_figures(diagram: Diagram, settings: Settings, proved: Reports) -> Drawings:
    figures: Drawings = {"bifurcation": partial(bifurcation, diagram, settings),
                         "eigenvalues": partial(branch_eigenvalues, diagram, settings)}
    if proved:
        items = place(diagram, proved)
        figures["bifurcation"] = partial(proved_bifurcation, diagram, items, settings)
    return figures


def figures_of(content: Content, scene: Scene, settings: Settings,
               beside: Sequence[Evolution] = (), proof: Verification | None = None,
               proved: Reports = ()) -> Drawings:
    """`beside` holds runs to compare with a run, `proof` counts to draw over a spectrum, and
    `proved` theorems to mark on a diagram."""
    if proved and not isinstance(content, Diagram):
        raise InputError("proved: theorems are marked on the output of continue, and this is none")
    if beside and not isinstance(content, Evolution):
        raise InputError("beside: it compares runs, and this is not the output of evolve")
    if proof is not None and not isinstance(content, Spectrum):
        raise InputError("counts: they are drawn over a spectrum, and this is none")
    if isinstance(content, (Solutions, Evolution, Spectrum, Verification)):
        return under(partial(heading_of, content, settings),
                     datum_figures(content, scene, settings, beside, proof))
    if isinstance(content, Poisson):
        return {"slices": partial(poisson_slices, content)}
    if isinstance(content, Diagram):
        return diagram_figures(content, settings, proved)
    if isinstance(content, StabilityMap):
        return {"map": partial(stability_map, content, settings)}
    if isinstance(content, Batch):
        return {"eigenvalues": partial(batch_eigenvalues, content, settings)}
    if isinstance(content, History):
        return {"history": partial(history, content)}
    raise InputError("it has no figure")
