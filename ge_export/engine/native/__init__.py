"""Compiles the cost formula of one large circuit to machine code with LLVM.

The code that is written holds numbers and numbered variables only, never a name from a file. It reports no
details of a fault: the caller then repeats the work in Python, which does.
"""
