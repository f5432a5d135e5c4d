"""The charts of all stresses together, for independent readings: T², MEWMA and transformation."""
