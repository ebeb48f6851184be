VERSION: str = "0.3.0"
"""The release. Exports and results record it."""
