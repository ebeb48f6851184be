"""What the oracle command and the sweeps do with any oracle: cost it, and put it in tables and plots."""
