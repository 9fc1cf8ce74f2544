"""Independent jobs on local cores or a Dask cluster, with limits and a journal to resume from."""

from counterexamples.jobs.job import Job, Outcome
from counterexamples.jobs.runner import Runner

__all__ = ["Job", "Outcome", "Runner"]
