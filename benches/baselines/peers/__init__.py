"""Other solvers, each behind one function."""
