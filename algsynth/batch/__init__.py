"""Many tasks: streamed, in order, on local processes or a Dask cluster."""
