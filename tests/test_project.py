import ast
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import yaml

import hrgviz

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def test_conda_and_pip_ask_for_the_same():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    listed = [name.replace("-base>", ">") if isinstance(name, str) else name for name in listed]
    python = "python" + PROJECT["requires-python"]
    without_extras = [re.sub(r"\[.*\]", "", name) for name in PROJECT["dependencies"]]
    assert listed == [python, *without_extras, "pip", {"pip": ["--editable ."]}]


def test_the_dependencies_are_what_the_package_imports():
    imported = set()
    for path in ROOT.glob("hrgviz/**/*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                imported.add(node.module.partition(".")[0])
    declared = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["dask"]]
    modules = {name.partition(">=")[0].replace("-", "_") for name in declared}
    renamed = {"pillow": "PIL", "fonttools": "fontTools"}
    modules = {renamed.get(name, name) for name in modules} - {"markdown_it_py[linkify]"}
    imported.remove("IPython")  # only in a kernel, which has it
    assert imported - sys.stdlib_module_names - {"hrgviz", "igraph"} == modules  # for to_igraph


def test_the_library_loads_no_plotting_stack():
    names = [name for name in hrgviz.__all__ if not name.startswith(("plot_", "Explorer", "save"))]
    code = f"import sys, hrgviz.cli; from hrgviz import {', '.join(names)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"bokeh", "datashader", "holoviews", "matplotlib", "panel"}.isdisjoint(loaded)


def test_only_one_module_uses_private_names_of_other_libraries():
    """Our own private names are used through `self` and `cls`, or within their own module."""
    public = {"_asdict", "_replace", "_fields"}  # of named tuples
    found = {
        (path.name, name)
        for folder in ("dashboard", "plots")
        for path in (ROOT / "hrgviz" / folder).rglob("*.py")
        for name in re.findall(r"(?<!self)(?<!cls)\.(_[a-z]\w*)", path.read_text("utf-8"))
        if name not in public
    }
    assert found - {("explorer.py", "_tab")} == {("panel_compat.py", "_preprocessing_hooks")}
