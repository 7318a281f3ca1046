"""Cascade files, and running stages in order."""
