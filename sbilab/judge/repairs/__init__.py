"""Repairs the breaches of a schema whose intent is plain, for `serve --tolerant`."""
