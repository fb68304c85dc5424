"""The lab API. Private: use it over HTTP."""
