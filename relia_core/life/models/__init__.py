"""The life distributions. Each is a small definition that the shared engine fits."""
