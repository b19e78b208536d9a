title: Optimizing structures with few analyses
author: The structopt developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, runs, "**.ipynb_checkpoints"]
execute:
  execute_notebooks: "off"  # papermill executes; the book shows the stored outputs
bibtex_bibfiles: [book/refs.bib]
# 'structopt address URL' sets the address, and adds the cell that installs the project on Colab.
# The buttons appear only once there is an address.
repository:
  url: ""
  branch: "main"
launch_buttons:
  notebook_interface: jupyterlab
  binderhub_url: https://mybinder.org
  colab_url: https://colab.research.google.com
parse:
  myst_enable_extensions: [amsmath, dollarmath, colon_fence]
sphinx:
  recursive_update: true
  extra_extensions:
    - sphinx.ext.autodoc
    - sphinx.ext.napoleon
    - sphinx.ext.viewcode  # a page for each source file that the reference documents
    - sphinx_exercise
    - sphinx-mathjax-offline  # formulas render with no network
    - structopt.compendium.pages
  config:
    bibtex_reference_style: author_year
    bibtex_default_style: plain
    autodoc_typehints: none  # the docstrings give types, with shapes and units
    autodoc_member_order: bysource
    default_role: literal
    napoleon_custom_sections: [[Attributes, params_style]]  # several may share a line
    napoleon_use_param: false
    napoleon_use_rtype: false
    html_use_index: false
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_theme_options:
      navbar_persistent: []  # without it, the menu is dead at phone width
