"""The derivations, one script a topic. Importing a script derives and proves its steps."""

# In reading order.
TOPICS = (
    "maximum_principle",
    "reduction",
    "pole_lemma",
    "quartic",
    "table1",
    "table2",
    "bloch_vectors",
    "constant_pulse",
    "propagator",
    "singular",
    "target",
    "inequalities",
    "optimality",
    "optimality_enclosure",
    "extremal_start",
    "extremal_orbit",
    "carlson_form",
    "extremal_time",
    "extremal_integrals",
    "extremal_state",
    "extremal_elementary",
    "extremal_doubles",
    "extremal_motion",
    "bands",
)
