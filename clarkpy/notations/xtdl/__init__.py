"""XTDL, the notation of SProUT: regular expressions over typed feature structures, with types in TDL."""
