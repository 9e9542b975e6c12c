"""The pictures of the manual. python -m tests.pictures draws them again."""
