"""Propose new context words for a rule, from the names that it finds in a corpus."""
