"""Results written for a client or another program."""
