"""A TCP proxy on loopback that stands for a slow or broken link between a browser and a server."""

import asyncio
import contextlib
import math
import threading

from tests.browser.driver import free_port, panel_serve

PACKET_SECONDS = 0.02


class Link:
    """Rates are in bytes a second, and all connections share them. They may be set at any time."""

    def __init__(self):
        self.rates, self.is_down, self._connections = {}, False, set()
        self._turns = {"down": asyncio.Lock(), "up": asyncio.Lock()}
        self._forgotten = set()
        self.limit()

    def limit(self, down=math.inf, up=math.inf):
        self.rates = {"down": down, "up": up}

    def forget_connections(self):
        """Lose all that the open connections carry, as a router does after a laptop's sleep."""
        self._forgotten = set(self._connections)

    def close_connections(self):
        for connection in list(self._connections):
            connection.get_loop().call_soon_threadsafe(connection.cancel)

    async def connect(self, port, from_browser, to_browser):
        self._connections.add(connection := asyncio.current_task())
        with (
            contextlib.suppress(OSError, asyncio.CancelledError),
            contextlib.closing(to_browser),
        ):
            from_server, to_server = await asyncio.open_connection("127.0.0.1", port)
            with contextlib.closing(to_server):
                await asyncio.gather(
                    self._carry(connection, "up", from_browser, to_server),
                    self._carry(connection, "down", from_server, to_browser),
                )
        self._connections.discard(connection)

    async def _carry(self, connection, direction, reader, writer):
        unsent = b""
        while unsent := unsent or await reader.read(2**16):
            while self.is_down or connection in self._forgotten:
                await asyncio.sleep(PACKET_SECONDS)
            size = int(min(self.rates[direction] * PACKET_SECONDS, len(unsent)))
            async with self._turns[direction]:
                await asyncio.sleep(size / self.rates[direction])
            writer.write(unsent[:size])
            unsent = unsent[size:]
            await writer.drain()
        writer.close()


@contextlib.contextmanager
def link_to(server_port, port):
    """Yields a link that listens on `port`."""
    link, started = Link(), threading.Event()
    loop, stop = asyncio.new_event_loop(), asyncio.Event()

    async def listen():
        server = await asyncio.start_server(
            lambda *streams: link.connect(server_port, *streams), "127.0.0.1", port
        )
        started.set()
        await stop.wait()
        server.close()

    def run():
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(listen())

    (thread := threading.Thread(target=run)).start()
    try:
        assert started.wait(30)
        yield link
    finally:
        loop.call_soon_threadsafe(stop.set)
        thread.join()


@contextlib.contextmanager
def serve_for_link(**settings):
    """Yields the port of a new server, and another from which it accepts a link."""
    server_port, port = free_port(), free_port()
    with panel_serve("--allow-websocket-origin", f"127.0.0.1:{port}", port=server_port, **settings):
        yield server_port, port
