"""The static site: the README, the recorded notebooks, docs/ and a reference from the docstrings."""
