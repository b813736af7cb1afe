"""Use an installed copy as its users do: python -m tests.installation ENVIRONMENT FOLDER."""

import json
import subprocess
import sys
from pathlib import Path

from tests.browser.driver import Dashboard, chromium, free_port, listening

NOTEBOOK = """
import hrgviz, holoviews
explorer = hrgviz.Explorer(n=500, seed=3)
explorer.__panel__().get_root()
holoviews.render(hrgviz.plot_disk(explorer.graph, explorer.result))
holoviews.render(hrgviz.plot_timings(explorer.result))
print(hrgviz.__file__, explorer.result.size)
"""


def check(environment, folder):
    hrgviz, python = (str(environment / "bin" / name) for name in ("hrgviz", "python"))

    def output(*command):
        return subprocess.run(
            command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    (folder / "kite.txt").write_text("a b\nb c\nc a\nc d\n")
    assert json.loads(output(hrgviz, "solve", "kite.txt", "--json"))["clique"] == ["a", "b", "c"]

    module, size = output(python, "-c", NOTEBOOK).split()[-2:]
    assert Path(module).is_relative_to(environment), module

    port = free_port()
    command = [hrgviz, "serve", "--port", str(port), "--no-browser"]
    with listening(command, port, cwd=folder), chromium() as browser:
        tab = Dashboard(browser, f"http://127.0.0.1:{port}/").open("n=500&seed=3")
        assert (tab.omega, tab.errors) == (int(size), [])
    print("The installed copy solves, serves and plots.")


if __name__ == "__main__":
    check(*(Path(argument).resolve() for argument in sys.argv[1:]))
