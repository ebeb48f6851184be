"""What OpenQASM and Q# have in common: statements, names, expressions, and their translation to the IR."""
