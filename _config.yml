title: Optimizing structures with few analyses
author: The structopt developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, runs, "**.ipynb_checkpoints"]
execute:
  execute_notebooks: "off"  # papermill executes; the book shows the stored outputs
bibtex_bibfiles: [book/refs.bib]
parse:
  myst_enable_extensions: [amsmath, dollarmath, colon_fence]
sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx_exercise
    - sphinx-mathjax-offline  # formulas render with no network
    - structopt.compendium.pages
  config:
    bibtex_reference_style: author_year
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_theme_options:
      navbar_persistent: []  # without it, the menu is dead at phone width
