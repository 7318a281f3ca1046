"""Work on many files: run over them, annotate, query and export."""
