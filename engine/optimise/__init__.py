"""The formulations, and the constraint generation that solves them."""
