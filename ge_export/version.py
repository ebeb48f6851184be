VERSION: str = "0.2.0"
"""The release. Exports and results record it."""
