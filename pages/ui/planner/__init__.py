"""The parts of the maintenance planner."""
