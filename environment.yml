# All that rowtrace needs, with no root. In a clone:
#   conda env create -f environment.yml && conda activate rowtrace && pip install . && jupyter lab
name: rowtrace
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.10
  - pip
  - postgresql>=13
  - jupyterlab>=4.2,<5
  - pandas>=2
  - polars>=1
  - pyarrow>=14
  # To build rowtrace. A wheel needs neither.
  - c-compiler
  - go>=1.21
