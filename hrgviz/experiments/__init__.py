"""Run the paper's experiments: sweeps over the model's parameters, and its real networks.

`sweeping` runs a sweep in these steps:

1. `grid` checks the arguments, and lists a task for each graph.
2. One of the `executors` runs the `tasks`, which give `rows` with the user's `measures`.
3. `resumable_store` keeps the rows in a file, under a `file_lock`.

`exponents` turns the rows into a result. It and the plots take `checked_rows`, choose the series of
a `column_pair`, and give each a `line_fit`, whose interval comes from `resampling` the seeds.
`predictions` has the exponents of theory.

For the real networks, `paper_networks` lists the published figures, `network_files` finds or
downloads the graphs, and `network_comparison` tabulates our results beside the paper's.
"""

from hrgviz.experiments.executors.persistent_worker import PersistentWorker
from hrgviz.experiments.grid import grid_tasks
from hrgviz.experiments.network_comparison import network_table
from hrgviz.experiments.network_files import read_network
from hrgviz.experiments.rows import Row, rounded_parameter, to_csv, to_frame
from hrgviz.experiments.sweeping import sweep
from hrgviz.experiments.tasks import SweepTask

__all__ = [
    "PersistentWorker",
    "Row",
    "SweepTask",
    "grid_tasks",
    "network_table",
    "read_network",
    "rounded_parameter",
    "sweep",
    "to_csv",
    "to_frame",
]
