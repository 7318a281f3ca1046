"""The `.nert` notation, from Graliński et al., "An Environment for Named Entity Recognition and Translation"."""
