"""Whether an automaton has the paper's cells and states, so that railways can be laid for it."""

Kit = bool


def paper_kit() -> Kit:
    """The paper's automaton does."""
    return True
