"""Draw a panel into one matplotlib axes, and fit its title and legend to the room that it has."""

import collections
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib import ticker
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, LogNorm, Normalize
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox, ScaledTranslation

from hrgviz.plots.static.artists import plain_numbers
from hrgviz.plots.static.painting import scales
from hrgviz.plots.static.painting.legends import Key, add_legend, empty_corner
from hrgviz.plots.static.painting.lettering import checked, font, reading_of, screen_point, wrapped
from hrgviz.plots.static.painting.marks import draw_mark
from hrgviz.plots.static.painting.tables import draw_table
from hrgviz.plots.static.panels import ColourBar, Panel, Rules, Scale, Slope, Table
from hrgviz.plots.theme import THEMES

_BESIDE_SHARE = (
    0.34  # of the width within the ticks, which a legend beside the axes may take unasked
)
_FONT_SETTINGS = {"title": "axes.titlesize", "legend": "legend.fontsize"}
_FONT_SETTINGS |= {"legend_title": "legend.fontsize", "cticks": "ytick.labelsize"}
_FONT_SETTINGS |= {"xticks": "xtick.labelsize", "yticks": "ytick.labelsize"}


class Insets(NamedTuple):
    """An `Insets` holds how far the texts and legends reach beyond each side of axes, in points."""

    left: float
    right: float
    top: float
    bottom: float


class PanelAxes:
    """A `PanelAxes` is matplotlib's axes with a panel drawn in it.

    Its title and legend are added by `fit`, which is called again whenever the axes are resized.
    """

    def __init__(self, axes: Any, panel: Panel | Table) -> None:
        self.axes, self.panel = axes, panel
        self._samples: dict[str, list[Any]] = collections.defaultdict(list)
        self._is_legend_below = False
        if isinstance(panel, Table):
            draw_table(axes, panel)
            return
        self._draw_layers(panel)
        self._style_axes(panel)
        for bar in panel.colour_bars:
            self._add_colour_bar(bar)

    def fit(self, width: float, may_widen: bool) -> None:
        """Add the title and the legend, so that all of the panel is at most `width` points wide.

        If `may_widen`, the axes will be narrowed for a legend beside them, which is then preferred.
        """
        axes, panel = self.axes, self.panel
        axes.apply_aspect()
        if axes.get_legend() and self._samples:
            axes.get_legend().remove()
        if isinstance(panel, Panel):
            # In the user's axes, which may yet be resized, matplotlib's own ticks are left to it.
            if may_widen or isinstance(axes.xaxis.get_major_locator(), ticker.FixedLocator):
                scales.part_ticks(axes, panel.x)
            scales.thin_upright_ticks(axes, panel.y)
            self._set_label(axes.xaxis, panel.x, "xlabel", self._size()[0])
            self._set_label(axes.yaxis, panel.y, "ylabel", self._size()[1])
        if panel.title:
            axes.set_title("")
        bare, above = self.insets(), 0.0
        if isinstance(panel, Panel) and self._samples:
            self._add_legend(panel, width, may_widen, bare)
            above = self.insets().top if panel.legend.position == "top" else 0
        if panel.title:
            room = (
                width - self.insets().left if may_widen else self._size()[0] + self.insets().right
            )
            title = wrapped(checked(panel.title), self._font("title"), room)
            pad = above + 0.5 * self._font("title").get_size_in_points()
            look = {"fontproperties": self._font("title"), **reading_of(title)}
            axes.set_title(title, pad=pad, **look)

    def insets(self) -> Insets:
        """Return how far all that is drawn reaches beyond the axes."""
        inner, outer = self.axes.bbox, self.axes.get_tightbbox(None)
        outer = Bbox.union([inner, outer or inner])
        pixels = inner.x0 - outer.x0, outer.x1 - inner.x1, outer.y1 - inner.y1, inner.y0 - outer.y0
        return Insets(*(each * 72 / self.axes.figure.dpi for each in pixels))

    def _size(self) -> Any:
        """Return the width and the height of the axes, in points."""
        return self.axes.bbox.size * 72 / self.axes.figure.dpi

    def _font(self, name: str) -> FontProperties:
        """Return the font of a text round the axes, by its key in HoloViews' `fontsize`."""
        setting = _FONT_SETTINGS.get(name, "axes.labelsize")
        if isinstance(self.panel, Table):
            return font("font.size")
        if name == "title" and self.panel.has_own_title:  # it is a caption, and often a long one
            setting = "font.size"
        return font(setting, self.panel.font_sizes.get(name), self.panel.font_scale)

    def _draw_layers(self, panel: Panel) -> None:
        """Draw the marks and set the limits. The marks that span the axes need those first."""
        axes, samples = self.axes, {}
        for name, scale in (("x", panel.x), ("y", panel.y)):
            if scale.is_log:
                axes.set(**{f"{name}scale": "log"})
        spanning = [at for at, (mark, _) in enumerate(panel.layers) if _needs_limits(mark)]
        others = [at for at in range(len(panel.layers)) if at not in spanning]
        for group in (others, spanning):
            for at in group:
                # Between matplotlib's grid and its spines, so that a user's later lines are on top.
                samples[at] = draw_mark(axes, panel.layers[at].mark, 1 + at / len(panel.layers))
            if group is others:
                scales.set_limits(axes, "x", panel.x)
                scales.set_limits(axes, "y", panel.y)
        for at, (_, entry) in enumerate(panel.layers):
            if entry and samples[at] is not None:
                self._samples[entry].append(samples[at])

    def _style_axes(self, panel: Panel) -> None:
        """Give the axes their ticks, grid, frame, background and aspect."""
        axes, theme = self.axes, panel.theme
        for name, scale in (("x", panel.x), ("y", panel.y)):
            scales.set_ticks(getattr(axes, f"{name}axis"), scale, self._font(f"{name}ticks"))
        axes.grid(False)
        if panel.has_grid:
            axes.grid(color=theme.border, alpha=0.55, linewidth=screen_point(), linestyle="solid")
        axes.set_axisbelow(True)
        if panel.has_frame is not None:
            for side, spine in axes.spines.items():
                spine.set_visible(panel.has_frame or side in (panel.x.side, panel.y.side))
        if panel.background is not None:
            axes.set_facecolor(tuple(panel.background))
        elif theme != THEMES["light"]:
            axes.set_facecolor(theme.card)
        elif panel.is_disk:
            axes.set_facecolor("none")
        if panel.data_aspect:
            axes.set_aspect(panel.data_aspect)
        elif panel.is_framed:
            axes.set_box_aspect(panel.size[1] / panel.size[0])

    def _set_label(self, axis: Any, scale: Scale, name: str, length: float) -> None:
        """Give an axis its label, in as many lines as its length requires."""
        in_font = self._font(name)
        label = "" if scale.is_bare else checked(scale.label)
        label = wrapped(label, in_font, max(1.1 * length, 10 * in_font.get_size_in_points()))
        axis.set_label_text(label, fontproperties=in_font, **reading_of(label))

    def _add_colour_bar(self, bar: ColourBar) -> None:
        """Add a colour bar at the right of all that is there, at a fixed distance from the axes."""
        axes, size = self.axes, matplotlib.rcParams["font.size"]
        away = ScaledTranslation((self.insets().right + size) / 72, 0, axes.figure.dpi_scale_trans)
        strip = axes.inset_axes((1, 0.2, 0.03, 0.6), transform=axes.transAxes + away)
        norm = (LogNorm if bar.is_log else Normalize)(*bar.limits)
        drawn = axes.figure.colorbar(ScalarMappable(norm, ListedColormap(bar.palette)), cax=strip)
        drawn.outline.set_visible(False)
        drawn.solids.set(rasterized=False, edgecolor="face")
        strip.yaxis.set_major_formatter(plain_numbers(*bar.limits))
        scales.set_ticks(strip.yaxis, bar.scale, self._font("cticks"))
        strip.tick_params(which="both", length=0)
        self._set_label(strip.yaxis, bar.scale, "clabel", np.inf)

    def _add_legend(self, panel: Panel, width: float, may_widen: bool, bare: Insets) -> None:
        """Add the legend where the user has asked for it, or else where it fits best."""
        key = Key(
            self._samples, panel.legend.title, self._font("legend"), self._font("legend_title")
        )
        position, columns = panel.legend.position, panel.legend.columns
        if position is None and not (panel.is_disk or self._is_legend_below):
            is_narrow = key.width() * (columns or 1) <= _BESIDE_SHARE * (width - bare.left)
            if may_widen and is_narrow and key.height() / (columns or 1) <= self._size()[1]:
                position = "right"
            else:
                position = empty_corner(self.axes, key, columns)
            self._is_legend_below = position is None  # for good, or its place might never settle
        position = position or "bottom"
        middle = (bare.right - bare.left) / 2
        shifts = {"right": (bare.right, 0.0), "left": (-bare.left, 0.0)}
        shifts |= {"top": (middle, bare.top), "bottom": (middle, -bare.bottom)}
        room = width if position in ("top", "bottom") else 0.45 * width
        if position not in shifts:
            room = 0.95 * self._size()[0]
        legend = add_legend(self.axes, key, position, room, columns, shifts.get(position, (0, 0)))
        if panel.theme != THEMES["light"]:  # the user's own figure is likely to be white
            legend.set_frame_on(True)
            legend.get_frame().set(facecolor=panel.theme.card, alpha=1)
            for text in (legend.get_title(), *legend.get_texts()):
                text.set_color(panel.theme.text)


def _needs_limits(mark: Any) -> bool:
    """Return whether a mark reaches to the edge of the axes in a direction that they could grow."""
    if isinstance(mark, Rules) and mark.ends is not None:
        return not np.isfinite(mark.starts + mark.ends).all()
    return isinstance(mark, Slope)


def draw_into(axes: Any, panel: Panel | Table) -> None:
    """Draw a panel into the user's axes.

    A layout engine makes room for a legend, a colour bar or a long title. Without one, the axes
    give that room up.
    """
    drawn, whole = PanelAxes(axes, panel), axes.get_position(original=True).frozen()
    size = axes.figure.bbox.size * 72 / axes.figure.dpi
    drawn.fit(whole.width * size[0], may_widen=False)
    if axes.figure.figure.get_layout_engine() is not None:
        return
    outside = [each.get_tightbbox(None) for each in (axes.get_legend(), *axes.child_axes) if each]
    reach = Bbox.union([axes.bbox, *outside])
    low, high = ((reach.get_points() - axes.bbox.get_points()) / axes.figure.bbox.size).tolist()
    title = axes.get_title(matplotlib.rcParams["axes.titlelocation"])
    high[1] += title.count("\n") * 1.2 * matplotlib.rcParams["font.size"] / size[1]
    smaller = Bbox(whole.get_points() - [low, high])
    if any(low + high) and (smaller.size > 0.3 * whole.size).all():
        axes.set_position(smaller)
        axes.set_in_layout(True)  # so that `tight_layout` still moves them
        drawn.fit(whole.width * size[0], may_widen=False)
