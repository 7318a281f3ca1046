"""The `.clark` notation, after Osenova and Kolkovska's account of CLaRK's grammars.

See "Combining the named-entity recognition task and NP chunking strategy for robust pre-processing".
"""
