"""Writes figures and animations, each with the commands that made it."""
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..atomic import replacing
from ..fields import Table
from .page import Page, frames
from .settings import Settings
from .sheet import Drawing, Sheet

RECORD_KEYS = {".png": "Description", ".svg": "Description", ".pdf": "Subject"}
COLOURS = 255  # and one more index, for "as in the frame before"
COMMON_COLOURS = 150
FRAME_MILLISECONDS, PAUSE_MILLISECONDS = 130, 1500


def render(figure: Figure, dpi: int) -> Image.Image:
    figure.set_dpi(dpi)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    return Image.fromarray(numpy.array(canvas.buffer_rgba())[..., :3])


def choose_palette(pictures: Sequence[Image.Image]) -> Table:
    """The commonest colours keep the shades smooth, and the most diverse keep the thin lines."""
    samples = Image.fromarray(numpy.vstack([numpy.asarray(pictures[index])
                                            for index in (0, len(pictures) // 2, -1)]))
    colours = [255, 255, 255]
    rare = COLOURS - COMMON_COLOURS - 1
    for count, reduced in ((COMMON_COLOURS, samples.quantize(COMMON_COLOURS, Image.MEDIANCUT)),
                           (rare, samples.quantize(rare, Image.MAXCOVERAGE))):
        colours += (reduced.getpalette() or [])[:3 * count]
    return numpy.resize(colours, (COLOURS + 1, 3))


def nearest_colours(picture: Image.Image, palette: Table) -> Table:
    shifts = numpy.array([16, 8, 0])
    packed, places = numpy.unique(numpy.asarray(picture) @ (1 << shifts), return_inverse=True)
    colours = (packed[:, None] >> shifts) & 255
    choices = palette[:COLOURS].astype(float)
    nearest = ((choices**2).sum(axis=1) - 2 * colours @ choices.T).argmin(axis=1)
    return nearest[places].reshape(picture.height, picture.width)


def write_gif(figures: Iterable[Figure], path: Path, dpi: int, record: str) -> None:
    """All frames share a palette, and each holds only the pixels that changed."""
    pictures = [render(figure, dpi) for figure in figures]
    palette = choose_palette(pictures)
    palette[COLOURS] = (255, 0, 255)
    images, before = [], None
    for picture in pictures:
        indices = nearest_colours(picture, palette)
        changed = indices if before is None else numpy.where(indices == before, COLOURS, indices)
        images.append(Image.fromarray(changed.astype(numpy.uint8)))
        images[-1].putpalette(palette.ravel().tolist())
        before = indices
    durations = [FRAME_MILLISECONDS] * len(images)
    durations[0] = durations[-1] = PAUSE_MILLISECONDS
    images[0].save(path, save_all=True, append_images=images[1:], duration=durations, loop=0,
                   transparency=COLOURS, disposal=1, optimize=False, comment=record.encode())


def save(drawing: Drawing, settings: Settings, path: Path, dpi: int, record: str) -> None:
    with replacing(path) as temporary:
        if isinstance(drawing, Sheet):
            Page(drawing, settings).figure.savefig(temporary, dpi=dpi,
                                                   metadata={RECORD_KEYS[path.suffix]: record})
        else:
            write_gif(frames(drawing, settings), temporary, dpi, record)
