"""Define the command `hrgviz serve`."""

import argparse
import os
import threading
from argparse import Namespace

from hrgviz.cli.flags import port

SUMMARY = "open the dashboard on this machine"
EXAMPLE = "--port 8080 --no-browser"

_SHUTDOWN_SECONDS = 0.6  # the wait for other threads, once the server has stopped


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the options of `hrgviz serve`."""
    add = parser.add_argument
    add(
        "--port",
        type=port,
        default=5006,
        help="the port on 127.0.0.1 at which the dashboard is served (default: 5006)",
    )
    add(
        "--no-browser",
        action="store_true",
        help="only start the server (default: also open the dashboard in a browser tab)",
    )


def serve(options: Namespace) -> None:
    """Serve the dashboard on this machine until Ctrl-C."""
    from hrgviz.dashboard import server

    server.serve(options.port, not options.no_browser)
    # After Ctrl-C, a job or a compilation that is still running must not hold up the exit.
    deadline = threading.Timer(_SHUTDOWN_SECONDS, os._exit, [0])
    deadline.daemon = True
    deadline.start()
