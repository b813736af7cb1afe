"""A visitor who speaks Bokeh's protocol. Twenty browsers would take the cores from the server."""

import html
import json
import re
from collections.abc import Iterator

from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

_PATIENCE = 600
_SCREEN = {"large": 587, "small": 302, "ratio": 1}  # the disks in a window of 1366 × 768


class Visitor:
    """One tab. It receives everything that a browser would, and follows the page's texts."""

    async def open(self, url: str, query: str) -> "Visitor":
        page = await AsyncHTTPClient().fetch(f"{url}?{query}", request_timeout=_PATIENCE)
        token = re.search(r'"token":\s*"([^"]+)"', page.body.decode())[1]
        request = HTTPRequest(url.replace("http", "ws", 1) + "/ws", request_timeout=_PATIENCE)
        self._socket = await websocket_connect(request, subprotocols=["bokeh", token])
        await self._receive()
        await self._send("PULL-DOC-REQ", {})
        while "doc" not in (content := await self._receive()):
            pass
        self._models = {m["id"]: m["attributes"] | {"kind": m["name"]} for m in _models_in(content)}
        await self._announce("document_ready")
        await self._report_screen()
        return self

    async def _report_screen(self) -> None:
        for key, model in self._models.items():
            if model.get("class_name") == "HrgDisks":
                report = json.dumps({"number": 1, "changes": {}, "screen": _SCREEN})
                return await self._announce("data_event", model={"id": key}, data=report)
        # Release 0.1 drew its disks as Bokeh figures.
        await self.change("Plot", "poincare", "inner_width", _SCREEN["large"])
        return await self.change("Plot", "native", "inner_width", _SCREEN["small"])

    async def _announce(self, name: str, **values: object) -> None:
        data = {
            "type": "event",
            "name": name,
            "values": {"type": "map", "entries": [*values.items()]},
        }
        event = {"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": data}
        await self._send("PATCH-DOC", {"events": [event]})

    def close(self) -> None:
        self._socket.close()

    async def change(self, kind: str, name: str, attribute: str, value: object) -> None:
        """Set an attribute of the model of this kind that has this name or title."""
        (model,) = (
            key
            for key, known in self._models.items()
            if known["kind"] == kind and name in (known.get("name"), known.get("title"))
        )
        event = {"kind": "ModelChanged", "model": {"id": model}, "attr": attribute, "new": value}
        await self._send("PATCH-DOC", {"events": [event]})

    def markup(self, css_class: str) -> str:
        """Return the markup of the pane with this class."""
        pane = next(m for m in self._models.values() if css_class in m.get("css_classes", ()))
        if "data" in pane:
            return self._models[pane["data"]["id"]].get("markup", "")
        return html.unescape(pane.get("text", ""))

    def text(self, css_class: str) -> str:
        """Return the words of the pane with this class."""
        return " ".join(re.sub("<[^>]*>", " ", self.markup(css_class)).split())

    async def until(self, condition) -> None:
        while not condition():
            for event in (await self._receive()).get("events", ()):
                if event["kind"] == "ModelChanged" and event["model"]["id"] in self._models:
                    self._models[event["model"]["id"]][event["attr"]] = event["new"]

    async def _send(self, kind: str, content: dict) -> None:
        for part in ({"msgid": "1", "msgtype": kind}, {}, content):
            await self._socket.write_message(json.dumps(part))

    async def _receive(self) -> dict:
        header, _, content = [json.loads(await self._frame()) for _ in range(3)]
        for _ in range(2 * header.get("num_buffers", 0)):
            await self._frame()
        if header["msgtype"] == "ERROR":
            raise RuntimeError(content["text"])
        return content

    async def _frame(self) -> str | bytes:
        if (frame := await self._socket.read_message()) is None:
            raise ConnectionError("the server closed the connection")
        return frame


def _models_in(value: object) -> Iterator[dict]:
    if isinstance(value, dict):
        if "id" in value and "attributes" in value:
            yield value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from _models_in(item)
