# The same dependencies as in pyproject.toml; tests/test_project.py keeps the two in step.
name: hrgviz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - bokeh>=3.9.2
  - datashader>=0.19.1
  - filelock>=4.2.0
  - holoviews>=1.23.2
  - llvmlite>=0.50.0
  - markupsafe>=3.0.4
  - networkx>=3.6.1
  - numba>=0.68.0
  - numpy>=2.4.6
  - pandas>=3.0.6
  - panel>=1.9.4
  - param>=2.4.2
  - pillow>=12.3.0
  - pooch>=1.9.0
  - psutil>=7.2.2
  - pyarrow>=25.0.0
  - requests>=2.34.2
  - scipy>=1.17.1
  - tornado>=6.5.10
  - tqdm>=4.70.1
  - pip
  - pip:
      - --editable .
