VERSION: str = "0.3.0"
"""The release. Exports and results record it."""
JSON_VERSIONS = {"format_version": 1, "version": VERSION}
"""The first keys of all JSON output."""
