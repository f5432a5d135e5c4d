"""From a work-order log to the plan for the next periods."""
