"""How long parts last, and whether they wear out."""
