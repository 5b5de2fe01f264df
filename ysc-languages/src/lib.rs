//! Language packs: those that come with ysc, and others loaded from a folder.
