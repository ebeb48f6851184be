"""The stages from which the constructions are put together.

Step j works on column j, and a[i][k] is the entry in row i and column k. "The paper" is Lee, Jeong and Kim,
"A Quantum Circuit for Gaussian Elimination". A part that holds work qubits between its calls is either
given them, or is made by a context manager that takes them from the builder.
"""
