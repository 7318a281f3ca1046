"""Names learnt with AdaBoost, after Arévalo et al., "A Proposal for Wide-Coverage Spanish Named Entity Recognition"."""
