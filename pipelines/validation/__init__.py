"""From blocks of text to typed, checked readings, grouped into tests, and the rows that were rejected."""
