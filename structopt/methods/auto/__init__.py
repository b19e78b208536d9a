"""`auto`, the default method. Read `strategy` first; it calls the other modules."""

from structopt.methods.auto.strategy import Auto

__all__ = ["Auto"]
