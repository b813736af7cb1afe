"""Which mark the pointer means. Of several that it touches, Bokeh would take the first row."""

from bokeh.models import CustomJS, HoverTool

# JavaScript that gives a row of the source, or undefined, for a place on the screen.
NEAREST_ROW = """
function nearest_row(source, glyph_view, {sx, sy}) {
  const {indices} = source.inspected
  const away = (row) => Math.hypot(glyph_view.sx[row] - sx, glyph_view.sy[row] - sy)
  return indices.reduce((best, row) => away(row) < away(best) ? row : best, indices[0])
}
"""
_IS_NEAREST = """
const {data_source, vars} = cb_data
return vars.index == nearest_row(data_source, vars.glyph_view, vars)
"""


def show_nearest_only(hover: HoverTool) -> None:
    """Give a tool over a scatter one tooltip, for the mark that is nearest to the pointer."""
    hover.filters = {"$index": CustomJS(code=NEAREST_ROW + _IS_NEAREST)}
