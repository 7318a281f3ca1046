"""The rules of MICE: Arévalo and others, "A Proposal for Wide-Coverage Spanish Named Entity Recognition"."""
