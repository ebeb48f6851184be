"""Running a circuit on chosen matrices and comparing it with the reference."""
