"""Laboratory units, sampling and shape files."""
