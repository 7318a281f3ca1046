"""Search documents by XPath or by a `.clark` pattern, and lay out what is found."""
