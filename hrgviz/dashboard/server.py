"""Serve the dashboard from an installed package."""

from typing import Any

from hrgviz.errors import InputError


def serve(port: int, open_browser: bool) -> None:
    """Serve the dashboard at / on loopback, until interrupted."""
    import panel as pn

    from hrgviz.dashboard.explorer import Explorer

    def page() -> Any:
        return Explorer().__panel__()

    try:
        server = pn.serve(
            {"/": page},
            port=port,
            address="127.0.0.1",
            websocket_origin=[f"localhost:{port}", f"127.0.0.1:{port}"],
            title="hrgviz",
            show=open_browser,
            start=False,
            # A closed tab gives its graph back within seconds.
            check_unused_sessions_milliseconds=2000,
        )
    except OSError as error:
        raise InputError(f"cannot serve on port {port}: {error.strerror}; try --port") from None
    server.run_until_shutdown()
