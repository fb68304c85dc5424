"""One thin module per API: typed input, one call into the rules, a reply."""
