"""A report of collected results, and its export as HTML, Word, PDF, Excel and figures."""
