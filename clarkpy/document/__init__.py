"""Load a document, read it as a person does, and save it by inserting into its source."""
