"""Readers turn the bytes of a file into blocks of text cells under declared column names."""
