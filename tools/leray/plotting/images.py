"""Writes figures and animations, each with the commands that made it."""
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..fields import Table
from .drawing import Drawing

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
    frames, before = [], None
    for picture in pictures:
        indices = nearest_colours(picture, palette)
        changed = indices if before is None else numpy.where(indices == before, COLOURS, indices)
        frames.append(Image.fromarray(changed.astype(numpy.uint8)))
        frames[-1].putpalette(palette.ravel().tolist())
        before = indices
    durations = [FRAME_MILLISECONDS] * len(frames)
    durations[0] = durations[-1] = PAUSE_MILLISECONDS
    frames[0].save(path, save_all=True, append_images=frames[1:], duration=durations, loop=0,
                   transparency=COLOURS, disposal=1, optimize=False, comment=record.encode())


def save(drawing: Drawing, path: Path, dpi: int, record: str) -> None:
    """Replaces the file whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        if isinstance(drawing, Figure):
            drawing.savefig(temporary, dpi=dpi, bbox_inches="tight",
                            metadata={RECORD_KEYS[path.suffix]: record})
        else:
            write_gif(drawing, temporary, dpi, record)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
