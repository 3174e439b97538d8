"""Band, optimise, verify, schedule."""
