"""The printed paper, the independent routes, and the reports on both."""
