"""Write the frames of a HoloMap as an animated GIF or WebP, or as a page with a scrubber."""

import base64
import io
from collections.abc import Iterator, Sequence
from functools import partial
from importlib import resources
from typing import Any, BinaryIO

import jinja2
from PIL import Image

from hrgviz.errors import InputError
from hrgviz.plots.static.figure_file import figure_image
from hrgviz.plots.static.frames import Frames
from hrgviz.plots.static.painting.sheet_figure import sheet_figure
from hrgviz.plots.static.printing import DPI, Printing
from hrgviz.plots.static.raster_images import with_palette
from hrgviz.plots.static.reading.sheets import read_sheet
from hrgviz.utils.limits import require_memory
from hrgviz.utils.progress import checkpoint
from hrgviz.utils.progress_line import shown_progress

_USUAL_SECONDS = 8
_SLOWEST, _FASTEST = 1, 20  # frames a second, unless the user chooses
_LOSSLESS: dict[str, Any] = {"lossless": True, "method": 1}  # WebP's quick method


@shown_progress()
def write_animation(
    frames: Frames,
    file: BinaryIO,
    suffix: str,
    fps: float | None,
    printing: Printing,
    left_out: set[str],
) -> None:
    """Write every frame to a .gif, .webp or .html file. `left_out` gets the options not shown."""
    frames.require_end()
    fps = fps or min(max(len(frames) / _USUAL_SECONDS, _SLOWEST), _FASTEST)
    images = _draw_frames(frames, printing, left_out)
    if suffix == ".html":
        file.write(_page(images, frames.names, fps, printing.dpi).encode())
        return
    checkpoint("Writing the animation")
    timing = {"save_all": True, "duration": round(1000 / fps), "loop": 0}
    if suffix == ".gif":
        first, *rest = map(with_palette, _with_progress(images, "Choosing colours"))
        first.save(file, "GIF", append_images=rest, **timing)
    else:
        images[0].save(file, "WEBP", append_images=images[1:], **_LOSSLESS, **timing)


def _draw_frames(frames: Frames, printing: Printing, left_out: set[str]) -> list[Image.Image]:
    """Return an image of each frame, all of one size."""
    images: list[Image.Image] = []
    is_resized = printing != Printing()
    for index, frame in enumerate(frames.shown):
        checkpoint(f"Drawing frame {index + 1} of {len(frames)}", index / len(frames))
        try:
            sheet = read_sheet(
                frame, frames.context(index, left_out), printing if is_resized else None
            )
        except InputError as error:
            raise InputError(f"{error}, and one frame at a time") from None
        images.append(image := figure_image(partial(sheet_figure, sheet, printing), printing))
        if len(images) == 1:
            require_memory("the animation", 5 * image.width * image.height * len(frames))
    # A longer legend makes a frame higher.
    size = max(image.width for image in images), max(image.height for image in images)
    for index, image in enumerate(images):
        images[index] = Image.new("RGB", size, image.getpixel((0, image.height - 1)))
        images[index].paste(image)
    return images


def _with_progress(images: Sequence[Image.Image], activity: str) -> Iterator[Image.Image]:
    for index, image in enumerate(images):
        checkpoint(activity, index / len(images))
        yield image


def _page(images: Sequence[Image.Image], names: Sequence[str], fps: float, dpi: float) -> str:
    template = resources.files(__package__).joinpath("scrubber.html").read_text("utf-8")
    sources = []
    for image in _with_progress(images, "Writing the page"):
        image.save(webp := io.BytesIO(), "WEBP", **_LOSSLESS)
        sources.append(f"data:image/webp;base64,{base64.b64encode(webp.getvalue()).decode()}")
    return jinja2.Template(template, autoescape=True).render(
        frames=zip(names, sources, strict=True),
        count=len(images),
        width=round(images[0].width * DPI / dpi),
        milliseconds=round(1000 / fps),
        script=resources.files(__package__).joinpath("scrubber.js").read_text("utf-8"),
    )
