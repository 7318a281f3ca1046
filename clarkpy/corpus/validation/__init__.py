"""Check documents against schemas and constraints, and say where each fault stands."""
