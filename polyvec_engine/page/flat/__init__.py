"""Digital art and cleaned scans, whose paper and paints are even colours."""
