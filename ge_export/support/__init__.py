"""Files, progress bars and third-party imports. Nothing here knows about circuits."""
