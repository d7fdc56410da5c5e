"""One module for each page of figures."""
