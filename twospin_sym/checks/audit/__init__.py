"""The printed paper against what was derived."""
