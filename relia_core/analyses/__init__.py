"""One subpackage for each page: its settings, and the functions that answer its questions."""
