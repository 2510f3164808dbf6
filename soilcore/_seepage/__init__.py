"""Steady confined seepage in two dimensions."""
