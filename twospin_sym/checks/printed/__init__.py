"""The paper as printed, misprints included. Nothing here may be corrected."""
