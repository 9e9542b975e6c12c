"""From a file to upright pixels and their resolution."""
