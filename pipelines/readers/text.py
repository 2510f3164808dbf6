"""Bytes to text."""


def decode(content: bytes, encoding: str | None = None) -> tuple[str, str]:
    try:
        return content.decode("utf-8-sig"), "utf-8"
    except UnicodeDecodeError:
        return content.decode(encoding or "cp1252", "replace"), encoding or "cp1252"
