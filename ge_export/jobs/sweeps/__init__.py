"""The parts of `batch`: sweep files, the tasks they stand for, where those run, and what is kept of them."""
