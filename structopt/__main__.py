"""``python -m structopt`` is the ``structopt`` command."""

from structopt.compendium.cli import main

raise SystemExit(main())
