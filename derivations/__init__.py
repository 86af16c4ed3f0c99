"""The derivations, one script a topic. Importing a script derives and proves its steps."""

# In reading order.
TOPICS = ("pole_lemma",)
