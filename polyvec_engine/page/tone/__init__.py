"""Tone: whatever is broad once its texture is averaged out, and the lines that lie over it."""
