"""What is stored: the archive, the cache, the database and exports. Private: not part of the public surface."""
