"""What moves: readers, the nightly job, dashboards and commands. Only `pipelines.definitions` is public."""
