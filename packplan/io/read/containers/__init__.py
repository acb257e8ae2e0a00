"""One module for each kind of file. Each fills a `Book` with the same grids of text."""
