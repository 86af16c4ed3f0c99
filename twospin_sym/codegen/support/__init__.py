"""Hand-written functions that a target's library lacks. They are copied into its folder."""
