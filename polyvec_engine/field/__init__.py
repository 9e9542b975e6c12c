"""The PolyVector frame field on the narrow band (paper §3.1, §4.4)."""
