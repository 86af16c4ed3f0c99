"""A former name, until its last importer has moved."""

from importlib import import_module

Table1 = import_module("twospin_sym.checks.table1").Table1
