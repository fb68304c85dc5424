"""The NF instances of Nnrf_NFManagement (TS 29.510 clauses 5.2.2.2 to 5.2.2.4, .8 and .9)."""
