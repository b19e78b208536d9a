# A thin wrapper around pyproject.toml and constraints.txt. A test parses this file, but conda
# itself has not been run on it.
name: structopt
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[test]
