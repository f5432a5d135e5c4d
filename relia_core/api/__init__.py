"""The public Python interface. Import its names from relia_core itself."""
