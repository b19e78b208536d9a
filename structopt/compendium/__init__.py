"""Finding and running notebooks, building the book, and the command line."""
