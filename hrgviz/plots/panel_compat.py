"""Ways round faults of Panel and Bokeh, some through private names."""

import asyncio
import contextlib
import logging
from collections.abc import Iterator
from typing import Any, ClassVar

import panel as pn
from panel.io.document import schedule_write_events
from panel.io.notebook import block_comm, push
from panel.io.resources import get_dist_path
from panel.reactive import ReactiveHTML

_FLUSH_SECONDS = 0.05

_DROP_ECHOES = """
for (const root of model.document.roots()) {
  if (root.type.endsWith(".CommManager") && !Object.hasOwn(root, "_document_changed")) {
    const send = root._document_changed.bind(root)
    root._document_changed = (event) => { if (event.sync !== false) send(event) }
  }
}
"""


class EchoFilter(ReactiveHTML):
    """An empty element that keeps a notebook's page from sending Python's changes back to it.

    An echo that comes after the next change passes for an edit by the user. It undoes that change,
    which is echoed in turn, for ever. Bokeh marks such events, but Panel ignores the mark.
    """

    _template = "<span></span>"
    _scripts: ClassVar = {"render": _DROP_ECHOES}


@contextlib.contextmanager
def one_notebook_patch(layout: Any) -> Iterator[None]:
    """Send all changes that the block makes to a notebook's `layout` together.

    Panel spends three messages on each property and two on each column of a table, over a hundred
    for a new graph. Jupyter drops messages beyond a thousand a second.
    """
    try:
        with block_comm():
            yield
    finally:
        for ref in layout._models.keys() & pn.state._views.keys():
            _, root, document, comm = pn.state._views[ref]
            if comm and "embedded" not in root.tags:
                _put_tables_last(document)
                push(document, comm, binary=False)


def prepare_served(document: Any) -> None:
    """Call this before anything is added to a served page."""
    logging.getLogger("asyncio").addFilter(_is_worth_logging)
    # A session that the server makes anew would take its style sheets from Panel's CDN.
    document.template_variables.setdefault("dist_url", get_dist_path())


@contextlib.contextmanager
def one_sure_patch(document: Any) -> Iterator[None]:
    """Send all changes that the block makes to a served page together, and lose none."""
    # Until the browser says that it has loaded, Panel would drop changes to containers, though
    # the browser may already have its copy of the page.
    was_loaded = pn.state._connected.get(document, False)
    pn.state._connected[document] = True
    try:
        with pn.io.hold(document):
            yield
            _put_tables_last(document)
    finally:
        pn.state._connected[document] = was_loaded
    asyncio.get_running_loop().call_later(_FLUSH_SECONDS, _flush, document)


def _put_tables_last(document: Any) -> None:
    """BokehJS takes in a table only after the patch, but paints at once when the layout changes.

    A paint between the two reads past the end of a shorter table, and loses the rest of the patch.
    """
    document.callbacks._held_events.sort(key=lambda event: getattr(event, "attr", None) == "data")


def _flush(document: Any) -> None:
    """Panel's writer can stop with a patch queued, if that came as the last one went out."""
    if document.session_context:
        schedule_write_events(document, [], [])


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Panel leaves asyncio a traceback to log whenever a tab closes in the middle of a message."""
    return not (record.exc_info and type(record.exc_info[1]).__name__ == "WebSocketClosedError")
