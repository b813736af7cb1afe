"""A box that takes one file, which arrives on disk whole or not at all."""

import base64
import json
import threading
from collections.abc import Callable
from typing import Any

import param
from panel.custom import JSComponent

from hrgviz.dashboard.assets import script, stylesheet
from hrgviz.dashboard.session import after_patch
from hrgviz.dashboard.sources import UploadedFile
from hrgviz.errors import InputError

MAX_UPLOAD_MB = 500


class ChunkedFile:
    """A file of a stated size that is written as its chunks come, each at the end of the last."""

    def __init__(self, name: str, size: int) -> None:
        self.file, self.size, self.received = UploadedFile(name), size, 0
        if size > MAX_UPLOAD_MB * 10**6:
            raise self._failure(f"is larger than the page's limit of {MAX_UPLOAD_MB} MB")

    def append(self, offset: int, data: str | None) -> None:
        """Add a chunk, which is in base64."""
        chunk = base64.b64decode(data or "")
        end = self.received + len(chunk)
        if offset != self.received or end > self.size or (not chunk and self.size):
            raise self._failure("did not arrive whole; upload it again")
        try:
            with self.file.path.open("ab") as stream:
                stream.write(chunk)
        except OSError as error:
            raise self._failure(f"could not be kept on the server: {error.strerror}") from None
        self.received = end

    def _failure(self, what: str) -> InputError:
        return InputError(f"{self.file.path.name} {what}.")


class HrgUpload(JSComponent):
    """The browser sends a chunk only on the receipt for the last, so threads cannot reorder them.

    Panel's FileDropper keeps a file in memory, and checks neither its size nor its order.
    """

    prompt = param.String()
    receipt = param.Dict({}, doc="The upload's id, and the bytes received; None if it has failed")

    _esm = script("components/upload.js")

    def __init__(
        self,
        on_file: Callable[[UploadedFile | None], None],
        on_failure: Callable[[str], None],
        **parameters: Any,
    ) -> None:
        sheets = [stylesheet("components/upload.css")]
        super().__init__(margin=0, stylesheets=sheets, **parameters)
        self._on_file, self._on_failure = on_file, on_failure
        self._arriving: dict[str, ChunkedFile] = {}
        self._receiving = threading.Lock()
        self.on_msg(after_patch(lambda event: self.receive(json.loads(event.data))))

    def receive(self, message: dict[str, Any]) -> None:
        """Take a chunk, or the news that the file was removed."""
        with self._receiving:
            if "removed" in message:
                self._arriving = {}
                self._on_file(None)
                return
            key = message["id"]
            try:
                upload = self._arriving.get(key) or ChunkedFile(message["name"], message["size"])
                upload.append(message["offset"], message["data"])
            except InputError as error:
                self._arriving, self.receipt = {}, {"id": key, "received": None}
                self._on_failure(str(error))
                return
            self._arriving = {key: upload} if upload.received < upload.size else {}
            self.receipt = {"id": key, "received": upload.received}
            if not self._arriving:
                self._on_file(upload.file)
