"""How the failure rate changes with age."""
