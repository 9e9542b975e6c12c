"""The moves. Each proposes edits, and the energy decides which are kept."""
