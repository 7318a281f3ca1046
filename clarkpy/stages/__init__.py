"""The kinds of stage in a cascade, one in each file."""
