"""The finished drawing in plotting order, as a file, and pictures of the stages."""
