"""Learning from units that ran to failure, where no threshold is given."""
