"""Systems whose units are repaired: exactly where that is possible, and otherwise simulated."""
