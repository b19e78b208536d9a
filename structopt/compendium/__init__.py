"""Finding and running notebooks, building the book, and the command line."""

import sys
from types import ModuleType

# nbformat imports jsonschema, which spends two seconds on this optional checker of web addresses
# wherever JupyterLab has brought it along. Nothing of ours needs it, so an empty one stands in.
sys.modules.setdefault("rfc3987_syntax", ModuleType("rfc3987_syntax"))
