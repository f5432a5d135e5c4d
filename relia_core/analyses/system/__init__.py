"""How reliable a redundant system is, and the cheapest that will do."""
