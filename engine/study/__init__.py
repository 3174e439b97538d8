"""What is to be planned, and what holds in each period."""
