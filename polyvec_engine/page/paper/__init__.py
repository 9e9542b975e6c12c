"""The bare paper: one exact colour in digital art, or a plane of uneven light in a photo."""
