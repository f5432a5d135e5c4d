"""Accelerated tests from a table: lives, and the stresses beside them or above them."""
