"""Variables, problems, results, and the one place that counts analyses."""
