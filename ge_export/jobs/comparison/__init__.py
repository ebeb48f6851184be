"""Circuits side by side: measuring the rows, choosing among them, and their tables and plots."""
