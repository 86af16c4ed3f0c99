"""The shortest pulse found for whole bands, its guaranteed error, and a lower bound on its time."""
