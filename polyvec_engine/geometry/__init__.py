"""Conventions, sampling, morphology, and many lines in one array."""
