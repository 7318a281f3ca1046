"""Readings of words from a morphological dictionary, guesses for unknown names, and the inflection of phrases."""
