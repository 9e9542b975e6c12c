"""Which part of a photo is the sheet, whatever it lies on."""
