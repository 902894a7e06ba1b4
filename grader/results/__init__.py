"""From marks to results: anonymity, reconciling markers, ranking and statistics."""
