# The same dependencies as in pyproject.toml; tests/test_project.py keeps the two in step.
name: hrgviz
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - bokeh>=3.9.0
  - charset-normalizer>=3.0.0
  - cloudpickle>=3.0.0
  - datashader>=0.17.0
  - filelock>=3.0.12
  - fonttools>=4.22.0
  - holoviews>=1.19.0
  - jinja2>=3.0.3
  - lazy-loader>=0.1
  - llvmlite>=0.40.0
  - markdown-it-py>=3.0.0
  - markupsafe>=2.1.2
  - matplotlib-base>=3.7.0
  - networkx>=2.8
  - numba>=0.57.0
  - numpy>=1.24.2
  - openpyxl>=3.0.10
  - pandas>=2.1.0
  - panel>=1.9.4
  - param>=2.1.0
  - pillow>=9.2.0
  - pooch>=1.6.0
  - psutil>=5.9.4
  - pyarrow>=14.0.1
  - scipy>=1.9.2
  - tqdm>=4.41.0
  - pip
  - pip:
      - --editable .
