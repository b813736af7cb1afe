"""List the frames of a HoloViews object: one, unless it holds a HoloMap or a DynamicMap."""

import itertools
from functools import partial
from typing import Any

import holoviews as hv
from holoviews.core.traversal import unique_dimkeys
from holoviews.plotting.util import collate, displayable

from hrgviz.errors import InputError
from hrgviz.plots.static.reading.plots import Context
from hrgviz.plots.static.reading.sheets import key_text


class Frames:
    """A `Frames` holds a plot or a layout as it is in each of its frames.

    Attributes
    ----------
    plot
        The HoloViews object, with every DynamicMap in it evaluated.
    is_endless
        Whether it has a DynamicMap whose keys are ranges, and so no list of frames.
    shown
        What each frame shows, which has no map in it.
    names
        The values of the keys in each frame, such as "alpha: 0.6".
    """

    def __init__(self, plot: Any) -> None:
        self.is_endless = not all(each.values for each in _dynamic_keys(plot))
        plot = plot.map(_evaluated, hv.DynamicMap)
        self.plot = plot if displayable(plot) else collate(plot)
        self.shown, self.names = [self.plot], [""]
        if maps := self.plot.traverse(specs=[hv.HoloMap]):
            if not all(map(len, maps)):
                raise InputError("the plot has a HoloMap without frames")
            dimensions, keys = unique_dimkeys(self.plot)
            names = [dimension.name for dimension in dimensions]
            choices = (dict(zip(names, key, strict=True)) for key in keys)
            self.shown = [self.plot.map(partial(_frame_at, each), hv.HoloMap) for each in choices]
            self.names = [key_text(dimensions, key) for key in keys]

    def __len__(self) -> int:
        return len(self.shown)

    def context(self, index: int, left_out: set[str]) -> Context:
        """Return what a frame takes from the others. Its title has its key if there are several."""
        if len(self) == 1:
            return Context(left_out)
        return Context(left_out, self.names[index], self.shown)

    def require_end(self) -> None:
        """Refuse a plot whose frames cannot be listed."""
        if self.is_endless:
            raise InputError(
                "the frames of a DynamicMap are those of its keys' values; "
                "list them as in plot.redim.values(alpha=[0.6, 0.7, 0.8])"
            )


def _frame_at(choice: dict[str, Any], frames: hv.HoloMap) -> Any:
    """Return a map's frame for these values of its keys, or an empty one if it lacks that."""
    frame = frames.data.get(tuple(choice.get(key.name) for key in frames.kdims))
    return hv.Overlay([]) if frame is None else frame


def _dynamic_keys(plot: Any) -> list[Any]:
    return [key for each in plot.traverse(specs=[hv.DynamicMap]) for key in _own_keys(each)]


def _own_keys(dynamic: hv.DynamicMap) -> list[Any]:
    """Return the key dimensions that no stream supplies."""
    streamed = {name for stream in dynamic.streams for name in stream.contents}
    return [key for key in dynamic.kdims if key.name not in streamed]


def _evaluated(dynamic: hv.DynamicMap) -> Any:
    """Return what a DynamicMap shows now, or all of its frames: its streams would need Python."""
    if not (keys := _own_keys(dynamic)):
        return _frame(dynamic, ())
    if dynamic.unbounded:
        raise InputError(f"the DynamicMap has no values for {', '.join(dynamic.unbounded)}")
    now = {name: value for each in dynamic.streams for name, value in each.contents.items()}
    choices = [_values(key) if key in keys else [now[key.name]] for key in dynamic.kdims]
    frames = {key: _frame(dynamic, key) for key in itertools.product(*choices)}
    return hv.HoloMap(frames, dynamic.kdims, sort=False)


def _frame(dynamic: hv.DynamicMap, key: tuple[Any, ...]) -> Any:
    """Return one frame of a DynamicMap, which must not be dynamic itself."""
    frame = dynamic[key]
    if frame.traverse(specs=[hv.DynamicMap]):
        raise InputError(
            "a frame of a DynamicMap cannot be a DynamicMap; call plot_disk with dynamic=False"
        )
    return frame


def _values(key: hv.Dimension) -> list[Any]:
    return key.values or [key.range[0] if key.default is None else key.default]
