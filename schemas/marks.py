"""Words that stand in a cell in place of a value, in lower case."""

NOT_KNOWN = ("", "-", "--", "---", "–", "—", "+", "n/a", "na", "n.a.", "#n/a", "n/r", "nr", "n/t", "nt", "nd", "n/d")
NON_PLASTIC = ("np", "n/p", "n.p.", "n.p", "non plastic", "non-plastic", "nonplastic", "nv", "n/v")
YES = ("yes", "y", "true", "1", "x")
NO = ("no", "n", "false", "0")
