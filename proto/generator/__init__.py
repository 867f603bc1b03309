"""Turns gl.xml and the table of calls into the schema and the C++ that depend on them."""
