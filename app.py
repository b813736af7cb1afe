"""Start the dashboard with `panel serve app.py`."""

import hrgviz

hrgviz.Explorer().servable(title="hrgviz")
