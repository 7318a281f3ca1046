"""Typed feature structures: the hierarchy of their types, unification, and descriptions of them."""
