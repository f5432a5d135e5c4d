"""Life data from a table: what each column is for, and the lives that follow."""
