"""Compiles the loops of one large circuit to machine code with LLVM, to list, count or apply its gates.

The code that is written holds numbers and numbered variables only, never a name from a file. It reports no
details of a fault: the caller then repeats the work with an interpreter, which does.
"""
