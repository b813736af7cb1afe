# The same dependencies as in pyproject.toml; tests/test_project.py keeps the two in step.
name: hrgviz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - bokeh>=3.9.2
  - datashader>=0.19.1
  - filelock>=4.7.0
  - holoviews>=1.23.2
  - llvmlite>=0.50.0
  - markupsafe>=3.0.4
  - networkx>=3.6.1
  - numba>=0.68.1
  - numpy>=2.4.6
  - pandas>=3.1.2
  - panel>=1.9.6
  - param>=2.5.0
  - pillow>=13.0.0
  - pooch>=1.9.0
  - psutil>=7.2.2
  - pyarrow>=26.0.1
  - requests>=2.34.2
  - scipy>=1.17.1
  - tornado>=6.6.2
  - tqdm>=4.70.2
  - pip
  - pip:
      - --editable .
