"""Output of `twospin generate`. Do not edit."""
