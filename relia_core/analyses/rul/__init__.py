"""From measured wear and stress to the life that is left."""
