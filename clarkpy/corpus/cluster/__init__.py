"""Run a task on a Dask cluster whose machines need share no files with the client."""
