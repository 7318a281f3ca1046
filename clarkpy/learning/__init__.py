"""Models that are learnt from annotated text. Nothing here knows of XML."""
