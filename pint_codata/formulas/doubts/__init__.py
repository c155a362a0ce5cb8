"""Looks at a finished reading, and says what else was likely meant and how to write that."""
