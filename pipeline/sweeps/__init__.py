"""Many cases from one study file, run on Dask into a dataset."""
