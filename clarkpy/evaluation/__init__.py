"""Compare two annotations of one text, and score the one against the other."""
