"""The variables of a MATLAB file. Nothing in a file is ever run: its arithmetic is worked out here."""
