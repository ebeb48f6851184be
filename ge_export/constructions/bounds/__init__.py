"""The bounds that Lee, Jeong and Kim prove for their parallel circuit, and measurements in the same terms."""
