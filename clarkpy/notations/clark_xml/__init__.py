"""The XML files of the original CLaRK system. They are read by translating them into the `.clark` notation."""
