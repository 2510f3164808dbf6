"""Soil mechanics as polars expressions."""
