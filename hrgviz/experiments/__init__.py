"""The paper's experiments: sweeps over the model's parameters, and its real networks.

sweeping:            grid → tasks → executors → rows → resumable_store
network_comparison:  paper_networks → network_files → a table beside the paper's
"""

from hrgviz.experiments.executors.persistent_worker import PersistentWorker
from hrgviz.experiments.grid import grid_tasks
from hrgviz.experiments.network_comparison import network_table
from hrgviz.experiments.network_files import read_network
from hrgviz.experiments.rows import Row, rounded_parameter, to_csv, to_frame
from hrgviz.experiments.sweeping import sweep
from hrgviz.experiments.tasks import Task

__all__ = [
    "PersistentWorker",
    "Row",
    "Task",
    "grid_tasks",
    "network_table",
    "read_network",
    "rounded_parameter",
    "sweep",
    "to_csv",
    "to_frame",
]
