"""A report of collected answers, and its export as HTML, Word, PDF, Excel and figures."""
