"""The benchmarks that docs/benchmarks.md describes, and their scorer."""
