"""The default model: each unit follows a path of its own, in a shape that the fleet shares."""
