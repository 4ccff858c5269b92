"""The book: a static site, made of the stored notebooks, the manual and the docstrings.

`__main__` writes Sphinx's sources and runs it. `chapters` prepares the notebooks, `manual` the
docs, and `api` the docstrings. `conf` holds Sphinx's settings. No notebook is run.
"""
