"""Hands files and text to the browser: a download in one click, and the clipboard."""

import numpy as np
import panel as pn
from bokeh.models import ColumnDataSource, CustomJS, Spacer

_DOWNLOAD = """
const [bytes] = cb_obj.data.bytes
if (bytes === undefined) return
const link = document.createElement("a")
link.href = URL.createObjectURL(new Blob([bytes]))
link.download = cb_obj.data.name[0]
link.click()
setTimeout(() => URL.revokeObjectURL(link.href), 60000)
// Frees the copy on the server too.
setTimeout(() => { if (cb_obj.data.bytes[0] === bytes) cb_obj.data = {name: [], bytes: []} }, 0)
"""

# navigator.clipboard exists only on https and localhost, and a classroom's server is neither.
COPY_TO_CLIPBOARD = """
const area = document.createElement("textarea")
area.value = code.value
const focused = document.activeElement
document.body.append(area)
area.select()
document.execCommand("copy")
area.remove()
focused?.focus()
"""


class Courier:
    """Panel's FileDownload would make the file on the event loop, and send it as base64."""

    def __init__(self) -> None:
        self._parcel = ColumnDataSource({"name": [], "bytes": []})
        self._parcel.js_on_change("data", CustomJS(code=_DOWNLOAD))
        anchor = Spacer(width=0, height=0, visible=False, tags=[self._parcel])
        self.pane = pn.pane.Bokeh(anchor, margin=0)

    def send(self, name: str, content: bytes) -> None:
        """Make the browser save `content` as a file."""
        self._parcel.data = {"name": [name], "bytes": [np.frombuffer(content, np.uint8)]}
        pn.io.push_notebook(self.pane)
