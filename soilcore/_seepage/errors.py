"""The refusal of a section."""


class SectionError(ValueError):
    """A section that cannot be solved. The message starts with the key at fault; repeated tables count from 1."""
