"""The independent check of a plan. It shares no flow code with the optimiser."""
