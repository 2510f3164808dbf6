"""Which build of the product is running."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path

_PACKAGES = ("soilcore", "schemas", "warehouse", "pipelines")


def product_version() -> str:
    return version("soilcore")


@cache
def product_digest() -> str:
    """Hash the product's own files, so that any change to them redoes what is cached, whatever the version says."""
    root = Path(__file__).parent.parent
    digest = hashlib.sha256(" ".join(map(version, ("soilcore", "polars", "duckdb"))).encode())
    for path in sorted(path for package in _PACKAGES for path in (root / package).rglob("*.*")):
        if path.suffix != ".pyc" and path.is_file():
            digest.update(path.read_bytes())
    return digest.hexdigest()[:24]
