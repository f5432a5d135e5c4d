"""Results in words and tables, shared by the pages and the command line."""
