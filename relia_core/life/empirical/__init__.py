"""What the lives show without any distribution."""
