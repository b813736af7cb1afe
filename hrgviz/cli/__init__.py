"""Implement the command `hrgviz`.

`commands` has a module for each command, and `arguments` joins them into one parser, with `parser`
and `flags`. The commands share these steps, each of which defines its own options:

- `inputs` lists the files to work on, `each_file` goes through them, and `reading` reads one.
- `sampling` draws a graph instead.
- `outputs` checks and writes the output files, and `pictures` styles them.
- `report` prints about one graph, with `rows` for tables and JSON, `printing` for the solver's
  results, and `terminal` for messages and progress.

Each command imports only what it needs, so that the program starts quickly.
"""

import contextlib
import errno
import io
import os
import sys
from collections.abc import Sequence

from hrgviz.cli.arguments import parse
from hrgviz.cli.terminal import print_error, print_message
from hrgviz.errors import InputError

FAILED = 1
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command that `arguments` give (by default `sys.argv`), and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may not be encodable
    try:
        options = parse(arguments)
        options.run(options)
        sys.stdout.flush()
    except (InputError, OSError, MemoryError) as error:
        if _is_closed_pipe(error):
            # As after `| head`. Discard further output, or Python's flush at exit would fail too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        else:
            print_error(str(error) or "out of memory")
        return FAILED
    except KeyboardInterrupt as interrupt:
        with contextlib.suppress(OSError):
            sys.stdout.flush()
            print_message(" ".join(["hrgviz: interrupted.", *getattr(interrupt, "__notes__", ())]))
        os._exit(INTERRUPTED)  # a normal exit would wait for a thread that is still compiling
    return 0


def _is_closed_pipe(error: Exception) -> bool:
    """Return whether the error means that the reader of our output has closed the pipe."""
    # Windows reports a closed pipe as an invalid argument, without the name of a file.
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)
