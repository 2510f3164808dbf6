"""Every table and column, declared once. Private: not part of the public surface."""
