"""Models that stand in for an analysis. They know no problem."""
