"""The Evidence page: whether the promise holds on real wind, and what it costs."""
