"""Patterns, automata and the choice among matches. Nothing here knows of XML or of a notation."""
