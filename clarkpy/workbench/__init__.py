"""The local web page in which grammars are written and their work is reviewed."""
