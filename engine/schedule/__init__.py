"""The result of planning, and the lookup that reads it."""
