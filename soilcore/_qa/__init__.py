"""QA rules: each is declared once, with its tolerances, and says in which frames it looks."""
