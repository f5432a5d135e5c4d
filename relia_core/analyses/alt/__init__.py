"""From lives at high stress to life in use."""
