"""What the commands do, as Python functions. Each module here is one job."""
