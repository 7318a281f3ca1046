"""Say why rules matched at a place in a document, and why others did not."""
