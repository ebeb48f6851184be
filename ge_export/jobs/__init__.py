"""What the commands do with circuits and oracles, one folder for each job."""
