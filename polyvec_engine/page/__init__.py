"""From pixels to the `ImageModel`: the sheet, its light, the tone and the pen."""
