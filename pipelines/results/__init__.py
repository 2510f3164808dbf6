"""From cached readings to the rows of the database: versions resolved, tests reduced, findings raised."""
