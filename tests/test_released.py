"""What released programs rely on. Names and keyword arguments may be added; none may change or go.

The graphs of seeds are pinned in model/test_sampling.py, and stored files in io/ and experiments/.
"""

import inspect
import pickle
from pathlib import Path

import pytest

import hrgviz
from hrgviz.cli.arguments import build_parser
from hrgviz.dashboard.settings import Settings

CHART = "theme='light', width=720, height=420"
SIGNATURES = {
    "Explorer": "(*, graph=None, width=None, height=None, sizing_mode=None, **parameters)",
    "all_max_cliques": "(graph, *, labels=False, cancel=None)",
    "as_graph": "(thing, *, columns=None, weight=None)",
    "certify": "(graph, result=None, *, time_limit=None, cancel=None)",
    "distance": "(graph, u, v)",
    "embedding_quality": "(graph, seed=0, *, cancel=None)",
    "greedy_route": "(graph, u, v)",
    "compare": "(graph, twins=20, seed=0, *, cancel=None)",
    "embed": "(graph, *, seed=0, cancel=None)",
    "exponents": "(rows, y='clique_size', x='n', *, x_range=None, average='mean', along=None)",
    "fit": "(graph)",
    "from_adjacency": "(matrix)",
    "from_edges": "(edges, *, n=None, r=None, phi=None)",
    "from_networkx": "(G)",
    "from_points": "(r, phi, R, *, temperature=0.0, seed=0)",
    "max_clique": "(graph, method='auto', *, time_limit=None, cancel=None, containing=None, "
    "weight=None)",
    "maximal_cliques": "(graph, min_size=3, *, labels=False, cancel=None)",
    "network_table": "(names=None, *, folder=None, time_limit=None, progress=True)",
    "plot_cactus": f"(rows, quantity='kernel_size', *, {CHART})",
    "plot_disk": "(graph, result=None, *, projection='poincare', size=600, theme='light', "
    "labels='auto', color=None, dynamic=True, legend=True, highlight=None, paths=None, "
    "palette=None)",
    "plot_kernel_sizes": f"(rows, *, average='mean', {CHART})",
    "plot_phase_table": "(rows, *, theme='light', width=720)",
    "plot_running_times": f"(rows, *, average='mean', {CHART})",
    "plot_sweep": "(rows, y='clique_size', x='n', *, x_range=None, average='mean', along=None, "
    f"{CHART})",
    "plot_timings": "(results, *, theme='light')",
    "read": "(path, *, nodes=None, coordinates=None, format=None, encoding=None, columns=None, "
    "header=None, sheet=None, weight=None)",
    "read_network": "(name, *, folder=None, progress=True)",
    "sample": "(n, alpha=0.75, avg_degree=None, *, C=None, temperature=0.0, seed=0, "
    "calibration='exact')",
    "sample_inner": "(n, alpha=0.75, avg_degree=None, *, C=None, temperature=0.0, seed=0, "
    "calibration='exact', executor=None, cancel=None)",
    "save": "(plot, path, *, fps=None, inches=None, dpi=None, font_size=None)",
    "draw": "(plot, ax)",
    "sweep": "(*, n, alpha, avg_degree=None, C=None, temperature=0.0, seeds=100, "
    "methods=('auto',), "
    "calibration='exact', time_limit=None, executor=None, out=None, progress=True, measures=None, "
    "inner=False)",
    "trace": "(graph, method='opt', *, time_limit=None)",
    "twin": "(graph, seed=0, *, cancel=None)",
    "verify": "(graph, certificate, *, cancel=None)",
    "write": "(graph, path, *, result=None, answers=True, weights=False, **options)",
}
ATTRIBUTES = {
    "Graph": "n m indptr indices degrees edges labels r phi R notes to_networkx "
    "attributes to_igraph to_pandas to_scipy is_inferred model subgraph weights threshold",
    "Result": "clique initial_clique kernel size exact upper_bound method timings left_vertices "
    "left_edges stopped clique_labels containing weight weight_bound",
    "Step": "phase kind best omitted count left k round upper_bound reason reasons pivot vertices "
    "blockers edges members pruned halves geometric non_edges matching clique improved",
}
MODEL_FLAGS = "-n --n --alpha --avg-degree -C --C --temperature --calibration --inner"
READING_FLAGS = (
    "--coordinates --format --encoding --columns --header --no-header --sheet --nodes "
    "--help-formats --weight --no-weight --min-weight --max-weight --absolute"
)
OUTPUT_FLAGS = (
    "-o --output --no-answers --projection --theme --labels --color --inches --dpi --font-size"
)
FILE_FLAGS = f"--each --json {READING_FLAGS}"
FLAGS = {
    "verify": READING_FLAGS,
    "serve": "--port --no-browser",
    "solve": "--method --time-limit --all --containing --certificate --maximal --min-size "
    f"--heaviest {FILE_FLAGS} {OUTPUT_FLAGS} {MODEL_FLAGS} --seed --scheduler",
    "embed": f"--keep-coordinates --seed {FILE_FLAGS} {OUTPUT_FLAGS}",
    "fit": FILE_FLAGS,
    "compare": f"--twins --seed {FILE_FLAGS} {OUTPUT_FLAGS}",
    "exponents": "-y --y -x --x --x-min --x-max --average --along --json",
    "sample": f"{MODEL_FLAGS} --seed {OUTPUT_FLAGS} --scheduler",
    "sweep": f"{MODEL_FLAGS} --seeds --methods --time-limit --scheduler -o --out --output",
}
EVERY_URL_KEY = (
    "?n=2000&alpha=0.6&avg_degree=12.5&temperature=0.25&seed=7&source=example&example=karate"
    "&methods=auto,nogeo-skip&time_limit=2&view=walkthrough&theme=dark&hide=initial,circles"
    "&kernel_only=true&selected=3&centre=4&poincare_zoom=0.5,-0.5,0.25&native_zoom=0.0,0.0,1.0"
    "&trace_method=auto&step=5"
    "&origin=3.5,1.25&main=native"
    "&stop=lens&presentation=true"
    "&color=Club&clique=2"
    "&question=proof&proof_step=3"
    "&threshold=-0.5&threshold_rule=at-most&weight=age&min_size=4&group=7"
    "&topic=twins&route_from=1&route_to=2"
)


def test_every_public_name_is_pinned():
    assert set(hrgviz.__all__) == {*SIGNATURES, *ATTRIBUTES, "InputError"}
    assert issubclass(hrgviz.InputError, ValueError)


@pytest.mark.parametrize("name", SIGNATURES)
def test_signatures(name):
    public = getattr(hrgviz, name)
    is_class = inspect.isclass(public)
    parameters = list(
        inspect.signature(public.__init__ if is_class else public).parameters.values()
    )
    plain = [parameter.replace(annotation=parameter.empty) for parameter in parameters[is_class:]]
    assert str(inspect.Signature(plain)) == SIGNATURES[name]


def test_attributes():
    graph = hrgviz.from_edges([(0, 1)])
    for value in (graph, hrgviz.max_clique(graph), hrgviz.trace(graph, "auto")[0]):
        public = {name for name in dir(value) if not name.startswith("_")}
        assert public == set(ATTRIBUTES[type(value).__name__].split())


def test_a_pickled_graph_and_result_still_load():
    graph, result = pickle.loads(Path(__file__).with_name("release-0.1.pickle").read_bytes())
    fresh = hrgviz.sample(30, avg_degree=6, seed=1)
    assert (type(graph), type(result)) == (hrgviz.Graph, hrgviz.Result)
    assert (graph.edges().tolist(), graph.R) == (fresh.edges().tolist(), fresh.R)
    assert graph.is_inferred is False
    assert result.clique.tolist() == hrgviz.max_clique(graph).clique.tolist()


def test_command_line_flags():
    (commands,) = build_parser()._subparsers._group_actions
    found = {name: set(parser._option_string_actions) for name, parser in commands.choices.items()}
    assert found == {name: {"-h", "--help", *flags.split()} for name, flags in FLAGS.items()}


def test_url_keys():
    settings = Settings()
    assert settings.apply_query(EVERY_URL_KEY) == []
    assert settings.to_query() == EVERY_URL_KEY
    assert EVERY_URL_KEY.count("=") == len(Settings.fields())
