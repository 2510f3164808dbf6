"""Reductions: each takes the readings of a study and adds the results of one kind of test."""
