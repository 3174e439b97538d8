"""Forecast errors and the bands that hold them."""
