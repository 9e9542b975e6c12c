"""From pixels to darkness: the sheet, its light, ruling and paint."""
