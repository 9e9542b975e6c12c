"""Photos and scans, whose paper has grain and lies under uneven light, perhaps on a table."""
